// All leading Pfaffians, each by the cheapest way that is right:
// 1. one sweep, where its estimate is good; 2. the same values, where perturbed sweeps vouch for them;
// 3. the ladder, block by block.
import { type Block, loadSkew, repeatable, withScratch } from "@ltlt/kernels/internal";
import type { Matrix, SkewOptions } from "@ltlt/matrix";
import { inDoublePrecision } from "@ltlt/matrix/internal";
import { suffices } from "../ladder/climb";
import { checkDense, densePfaffian } from "../ladder/dense";
import { type Goal, type InPlanes, samplesFor } from "../ladder/problem";
import { roundingsAt } from "../pairs/blocked";
import {
  beyondFirstOrder,
  type Estimated,
  FAILED,
  hasOrdinaryScale,
  marginFor,
} from "../scaling/estimate";
import type { Wide } from "../scaling/wide";
import { perturbed, type Terms, termsOf } from "./perturb";
import { sweep } from "./sweep";

/** Up to this order a block climbs the ladder in little time, and there gets more digits unasked. */
const SMALL_ORDER = 32;
/** The worst of k blocks has by mere chance k times the usual condition. Up to this factor, that is allowed for. */
const MOST_LENIENCE = 64;
/** Several times a sweep's round-off. */
const ROUND_OFF = 4e-15;
/** A value that changes by no more than this share is right. */
const STEADY = 1e-9;
/** A change of the entries that stands far above any round-off. */
const NUDGE = 1e-6;
/** A value is as right as elimination can make it, if it errs as this many roundings of the entries would. */
const UNAVOIDABLE = 100;
/** The largest change of so many, times the margin, is below the true error about once in 10¹⁰ times. */
const [CHANGES_FOR_ESTIMATE, MARGIN] = [4, 16];

/** The Pfaffians of the leading blocks of order 2, 4, … of any dense input, which it checks. */
export function leadingPfaffians(
  input: Matrix,
  options: SkewOptions & Goal,
  inPlanes: InPlanes,
): Estimated[] {
  const dtype = inDoublePrecision(input.dtype);
  const checked = { ...options, triangle: options.triangle ?? "lower" };
  if (dtype !== input.dtype) checkDense(input, options);
  const A = dtype === input.dtype ? input : input.copy(dtype);
  const found = repeatable(() =>
    withScratch(() => {
      const { X, largest } = loadSkew(A, A === input ? options : checked);
      const n = A.rows & -2;
      return bySweeps(X.part(0, 0, n, n), largest, options);
    }),
  );
  return found.map((result, k) => {
    const block = [0, 2 * k + 2] as const;
    return result ?? densePfaffian(A.view(block, block), checked, inPlanes);
  });
}

/** Undefined where the ladder must be climbed. */
function bySweeps(X: Block, largest: number, goal: Goal): (Estimated | undefined)[] {
  if (!hasOrdinaryScale(X.dtype, largest)) return Array.from({ length: X.rows / 2 });
  const attempts = sweep(X, largest, samplesFor(goal));
  const results = attempts.map((attempt, k) => {
    const condition = attempt.condition / Math.min(k + 1, MOST_LENIENCE);
    return suffices({ ...attempt, condition }, goal) ? attempt : undefined;
  });
  const doubtful = Array.from(attempts.keys()).filter(
    (k) => !results[k] && attempts[k] !== FAILED && 2 * k + 2 > SMALL_ORDER,
  );
  if (doubtful.length === 0) return results;

  const n = 2 * (doubtful[doubtful.length - 1] + 1);
  const A = X.part(0, 0, n, n);
  /** ln of how far each value moves. */
  const changes = (share: number, seed: number, terms?: Terms): number[] =>
    withScratch(() => sweep(perturbed(A, share, seed, terms), largest, 1)).map((other, k) =>
      other === FAILED ? Number.NaN : logDistance(other.value, attempts[k].value),
    );
  const terms = termsOf(A, largest);
  const noise = Array.from({ length: samplesFor(goal) > 1 ? CHANGES_FOR_ESTIMATE : 1 }, (_, seed) =>
    changes(ROUND_OFF, seed, terms),
  );
  let nudged: number[] | undefined;
  const isRight = (k: number): boolean => {
    if (noise[0][k] <= attempts[k].value.logAbs() + Math.log(STEADY)) return true;
    nudged ??= changes(NUDGE, CHANGES_FOR_ESTIMATE);
    return noise[0][k] <= nudged[k] + Math.log((UNAVOIDABLE * ROUND_OFF) / NUDGE);
  };
  return results.map((result, k) => {
    if (!doubtful.includes(k)) return result;
    const { value } = attempts[k];
    const error = Math.min(
      attempts[k].error,
      errorOf(
        value,
        2 * k + 2,
        noise.map((all) => all[k]),
      ),
    );
    const isVouchedFor = goal.accuracy === undefined ? isRight(k) : error <= goal.accuracy;
    return isVouchedFor ? { value, error } : undefined;
  });
}

/** ln |a − b| */
function logDistance(a: Wide, b: Wide): number {
  const [less, more] = a.logAbs() < b.logAbs() ? [a, b] : [b, a];
  return more.logAbs() + (more.isZero ? 0 : Math.log(less.distanceTo(more)));
}

/** From the logarithms of a value's changes. Round-off of one sign comes on top. */
function errorOf(value: Wide, order: number, changes: readonly number[]): number {
  const scatter = MARGIN * Math.exp(Math.max(...changes) - value.logAbs());
  return beyondFirstOrder(scatter + marginFor(roundingsAt(order)) * order * Number.EPSILON);
}
