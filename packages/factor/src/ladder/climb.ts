// The ladder. Each rung costs more than the one before, and is climbed only if the estimate asks for it:
// 1. the matrix as it is; 2. balanced, in double precision; 3. with unlimited exponents;
// 4. with as many digits as it takes.

import { type Balanced, balance, isUniform } from "../scaling/balance";
import {
  type Attempt,
  beyondFirstOrder,
  type Estimated,
  EXACT_ZERO,
  FAILED,
  shifted,
} from "../scaling/estimate";
import { exponentOf } from "../scaling/exponents";
import { sizeOfEntry } from "../scaling/graph";
import { precisePfaffian } from "./precise";
import { type Goal, type Problem, samplesFor } from "./problem";
import { isSingular } from "./singular";
import { widePfaffian } from "./wide";

/** A condition up to this costs too few digits for balancing to be worth its time. */
const GOOD_CONDITION = { double: 2 ** 14, single: 2 ** 9 };
/** A balanced matrix with a condition above this may still gain from another order of elimination. */
const FAIR_CONDITION = 2 ** 20;
/** Up to this condition, what the kernels round away as negligible is so. */
const CONDITION_IN_RANGE = 2 ** 380;
/** A product in plain JavaScript takes about as long as this many flops on the kernels. */
const FLOPS_PER_TERM = 100;
/** Up to this order, more digits take a few milliseconds at most, and are used unasked. */
const SMALL_ORDER = 32;
const UNASKED_ACCURACY = 1e-10;
/** An estimate may take this many products, about a second's worth, beyond its share of the work. */
const TERMS_FOR_ESTIMATE = 1e8;

/** Whether the ladder would stop at this attempt. */
export function suffices({ error, condition, epsilon }: Attempt, { accuracy }: Goal): boolean {
  if (accuracy !== undefined) return error <= accuracy;
  return condition <= goodCondition(epsilon);
}

export function goodCondition(epsilon: number): number {
  return epsilon < 1e-10 ? GOOD_CONDITION.double : GOOD_CONDITION.single;
}

/** The Pfaffian, from a first attempt on. Its `error` is to be trusted only if the goal asks for it. */
export function climb(problem: Problem, first: Attempt, goal: Goal): Estimated {
  if (suffices(first, goal)) return first;
  const finding = problem.inspect?.();
  if (finding === "singular") return EXACT_ZERO;
  const isFlat = finding === "flat" && first !== FAILED && goal.accuracy === undefined;
  if (isFlat && !(goal.estimate && first.value.isZero)) return first;
  const sketched = first === FAILED ? undefined : problem.sketch?.(samplesFor(goal));
  const settled =
    sketched && sketched.condition < CONDITION_IN_RANGE ? better(first, sketched) : undefined;
  if (settled && settled.error <= wantedError(goal)) return settled;

  const balanced = balance(problem.graph());
  if (balanced === undefined) return EXACT_ZERO;
  const shift = balanced.exponents.reduce((sum, exponent) => sum + exponent, 0);
  const start = first === FAILED ? first : shifted(settled ?? first, shift);
  const second = settled ? { best: start, isInRange: true, isSettled: true } : undefined;
  const result = isFlat
    ? start
    : climbBalanced(problem, balanced, second ?? secondRung(problem, balanced, start, goal), goal);
  const { graph } = balanced;
  const mayBeZero = goal.estimate && result.value.isZero && result.error > 0;
  const isZero = mayBeZero && isSingular(graph, problem.schedule(graph), allowance(problem));
  return isZero ? EXACT_ZERO : shifted(result, -shift);
}

/** Where the second rung has left things. */
interface Standing {
  readonly best: Attempt;
  /** False if the end of the range may have spoilt it. */
  readonly isInRange: boolean;
  /** Whether it is the result that a call without a goal gives. */
  readonly isSettled?: boolean;
}

/** An error above this calls for more digits, or for a sharper estimate. */
function wantedError({ accuracy, estimate }: Goal): number {
  return accuracy ?? (estimate ? 1e-6 : Number.POSITIVE_INFINITY);
}

function climbBalanced(
  problem: Problem,
  balanced: Balanced,
  { best, isInRange, isSettled }: Standing,
  goal: Goal,
): Estimated {
  if (goal.accuracy !== undefined) return precisePfaffian(problem, balanced, best, goal.accuracy);
  if (best.condition <= FAIR_CONDITION) return best;
  if (problem.order <= SMALL_ORDER && absorbsEntries(balanced)) {
    return precisePfaffian(problem, balanced, best, UNASKED_ACCURACY);
  }

  const schedule = problem.schedule(balanced.graph);
  const wideWithin = (maxTerms: number): Estimated | undefined =>
    widePfaffian(balanced, schedule, maxTerms, goal.estimate === true);
  const cheapTerms = problem.work / FLOPS_PER_TERM + 50 * problem.order;
  if (!isInRange || (!isSettled && schedule.terms <= cheapTerms)) {
    const wide = wideWithin(isInRange ? 4 * cheapTerms : Number.POSITIVE_INFINITY);
    if (wide) return withWitness(wide, best);
  }
  // An estimate describes the result that the call gives without it.
  const sharpens = best.error > wantedError(goal) && schedule.terms <= allowance(problem);
  const witness = sharpens ? wideWithin(allowance(problem)) : undefined;
  return witness ? withWitness(best, witness) : best;
}

/** Where neither has many digits to show, the later one has the better chance. */
function better(earlier: Attempt, later: Attempt): Attempt {
  const loss = ({ condition, epsilon }: Attempt): number => Math.min(1e-6, condition * epsilon);
  return loss(earlier) < loss(later) ? earlier : later;
}

function secondRung(problem: Problem, balanced: Balanced, first: Attempt, goal: Goal): Standing {
  if (problem.repeatsItself && first.condition < CONDITION_IN_RANGE && isUniform(balanced)) {
    return { best: first, isInRange: true };
  }
  const { attempt, mayHaveUnderflowed } = problem.eliminate(balanced, samplesFor(goal));
  if (better(first, attempt) !== attempt) return { best: first, isInRange: true };
  const isInRange =
    attempt !== FAILED && (attempt.condition < CONDITION_IN_RANGE || !mayHaveUnderflowed());
  return { best: attempt, isInRange };
}

function allowance(problem: Problem): number {
  return TERMS_FOR_ESTIMATE + problem.work / FLOPS_PER_TERM;
}

/** Whether some entries lie wholly below the round-off of others, even after balancing. */
function absorbsEntries({ graph, exponents }: Balanced): boolean {
  for (let i = 0; i < graph.order; i++) {
    for (let k = graph.starts[i]; k < graph.starts[i + 1]; k++) {
      if (exponentOf(sizeOfEntry(graph, k)) + exponents[i] + exponents[graph.neighbours[k]] < -40)
        return true;
    }
  }
  return false;
}

/** `result`, with the error that follows from another result if that is the smaller one. */
function withWitness(result: Estimated, witness: Estimated): Estimated {
  const implied = beyondFirstOrder(result.value.distanceTo(witness.value) + witness.error);
  return { value: result.value, error: Math.min(result.error, implied) };
}
