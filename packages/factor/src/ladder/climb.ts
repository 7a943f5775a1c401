// The ladder for a Pfaffian. Each rung costs more than the one before, and is climbed only if the estimate asks.
import { LtltError } from "@ltlt/matrix";
import { MARGIN_BITS } from "../planes/border";
import { type Balanced, balance } from "../scaling/balance";
import { isSteep, sumOf } from "../scaling/balanced";
import {
  type Attempt,
  beyondFirstOrder,
  type Estimated,
  EXACT_ZERO,
  FAILED,
} from "../scaling/estimate";
import { hasRepeatedRow } from "../scaling/repeats";
import { raisePrecision, UNKNOWN_BITS } from "./precision";
import {
  type BalancedAttempt,
  CONDITION_IN_RANGE,
  type Goal,
  type Problem,
  samplesFor,
} from "./problem";
import { pfaffianShortfall } from "./shortfall";
import { widePfaffian } from "./wide";

/** A condition up to this costs too few digits for balancing to be worth its time. */
const GOOD_CONDITION = { double: 2 ** 14, single: 2 ** 9 };
/** A balanced matrix with a condition up to this has nothing to gain from another order of elimination. */
const FAIR_CONDITION = 2 ** 20;
/** A loss of more bits than this is only a lower bound. */
const DOUBLE_BITS = 53;
/** Up to this order, planes take about a millisecond, and a steep matrix gets them unasked. */
const SMALL_ORDER = 32;
const UNASKED_ACCURACY = 1e-10;
/** A bound above this is replaced by the true error, if that takes no more flops than about a second has. */
const [LOOSE_BOUND, WORK_TO_MEASURE] = [1e-6, 3e10];

/** Whether the ladder stops at this attempt. */
export function suffices({ error, condition, epsilon }: Attempt, { accuracy }: Goal): boolean {
  if (accuracy !== undefined) return error <= accuracy;
  return condition <= (epsilon < 1e-10 ? GOOD_CONDITION.double : GOOD_CONDITION.single);
}

/** The Pfaffian, from a first attempt on. Its `error` is to be trusted only if the goal asks for it. */
export function climb(problem: Problem, first: Attempt, goal: Goal): Estimated {
  // 1. As it is.
  if (suffices(first, goal)) return first;

  // 2. Balanced, in doubles.
  const graph = problem.graph();
  const balanced = hasRepeatedRow(graph) ? undefined : balance(graph);
  if (balanced === undefined) return EXACT_ZERO;
  const second = secondRung(problem, balanced, first, goal);
  const best = better(first, second.attempt);
  if (goal.accuracy === undefined ? best.condition <= FAIR_CONDITION : suffices(best, goal))
    return best;

  // 3. With unlimited exponents.
  const isSmall = problem.order <= SMALL_ORDER;
  const isInRange = best !== FAILED && (best === first || second.isInRange());
  const accuracy = goal.accuracy ?? (isSmall && isSteep(balanced) ? UNASKED_ACCURACY : undefined);
  const hasPlanes = accuracy !== undefined;
  // It mends the range, unless planes do so as cheaply. Else its order may save digits, where no planes follow.
  const isWorthTrying = isInRange ? !isSmall && !hasPlanes : !(isSmall && hasPlanes);
  const wide = isWorthTrying
    ? widePfaffian(problem, balanced, !isInRange, goal.estimate || hasPlanes)
    : undefined;
  if (!hasPlanes)
    return goal.estimate ? measured(wide ?? best, problem, balanced, best) : (wide ?? best);
  if (wide && wide.error <= accuracy) return wide;

  // 4. In planes.
  return planesPfaffian(problem, balanced, best, accuracy);
}

function secondRung(
  problem: Problem,
  balanced: Balanced,
  first: Attempt,
  goal: Goal,
): BalancedAttempt {
  // With no matching, all entries are scaled by one power of two. In range, that changes no rounding.
  const isDouble = first.epsilon === Number.EPSILON;
  if (balanced.columnOf === undefined && isDouble && first.condition < CONDITION_IN_RANGE)
    return { attempt: first, isInRange: () => true };
  const second = problem.eliminate(balanced, samplesFor(goal));
  if (second.attempt !== FAILED) second.attempt.value.shift(-sumOf(balanced.exponents));
  return second;
}

/** Where neither has many digits to show, the later one has the better chance. */
function better(earlier: Attempt, later: Attempt): Attempt {
  const loss = ({ condition, epsilon }: Attempt): number => Math.min(1e-6, condition * epsilon);
  return loss(earlier) < loss(later) ? earlier : later;
}

function planesPfaffian(
  problem: Problem,
  balanced: Balanced,
  { condition }: Attempt,
  accuracy: number,
  mostWork?: number,
): Estimated {
  // The result is rounded to a double, which takes up to half of the finest accuracy.
  const wanted = accuracy / 2;
  const lost = Math.log2(problem.order * (condition + 1));
  const known = Number.isFinite(lost) ? lost + MARGIN_BITS : 0;
  const { schedule, pfaffian } = problem.inPlanes(balanced.graph, balanced.columnOf);
  const factors = raisePrecision({ schedule, factor: pfaffian }, balanced, {
    bits: Math.max(known, lost < DOUBLE_BITS ? 0 : UNKNOWN_BITS) - Math.log2(wanted),
    shortfall: (f) => pfaffianShortfall(f, wanted),
    mostWork,
  });
  if (factors === undefined) return EXACT_ZERO;
  const error = beyondFirstOrder(2 ** pfaffianShortfall(factors, 1)) + 2 * Number.EPSILON;
  return { value: factors.pfaffian, error };
}

/** An estimate never changes the result: the last rung only tells how far off it is. */
function measured(
  result: Estimated,
  problem: Problem,
  balanced: Balanced,
  best: Attempt,
): Estimated {
  if (result.error <= LOOSE_BOUND) return result;
  try {
    const truth = planesPfaffian(problem, balanced, best, UNASKED_ACCURACY, WORK_TO_MEASURE);
    if (truth.value.isZero && result.value.isZero) return EXACT_ZERO;
    const error = beyondFirstOrder(result.value.distanceTo(truth.value) + 2 * truth.error);
    return { value: result.value, error };
  } catch (error) {
    if (error instanceof LtltError && error.code === "TOO_LARGE") return result;
    throw error;
  }
}
