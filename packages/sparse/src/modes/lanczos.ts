// Block Lanczos for a skew operator, with full orthogonalization. Its projection H is skew too, so
// each level comes once, with its two vectors.
import { Block, copy, scale, scratch, withScratch } from "@ltlt/kernels/internal";
import type { Inverse } from "./inverses";
import {
  canonicalOf,
  columnsOf,
  entriesOf,
  lengthOf,
  orthonormalize,
  productOf,
  projectOut,
  type RandomVectors,
} from "./vectors";

/** The vectors in a step. A run finds this many copies of a level at most. */
export const WIDTH = 2;
/** A value has converged when its residual is this share of it. Against S, a residual may be much smaller. */
const TOLERANCE = 1e-11;
/** That is allowed for up to this factor, so that tiny levels are told apart as well. */
const MOST_SHRINKAGE = 100;
/** The largest value leaves too much round-off in those below this share of it. They wait for the next run. */
const RANGE = 1e-4;
/** A shift that came nearer to a level than this share of the last one's distance would drown the others. */
const NEAREST = 1e-3;

export interface Run {
  /** The least levels beside those that were known, ascending. */
  readonly levels: readonly number[];
  /** Two columns for each, in scratch memory. */
  readonly modes: Block;
  /** A little below the next level. */
  readonly next: number;
}

/** Runs until `isEnough`, or until it has `size` vectors, all orthogonal to `known`. Inside `withScratch`. */
export function lanczos(
  inverse: Inverse,
  known: Block,
  size: number,
  random: RandomVectors,
  isEnough: (levels: readonly number[]) => boolean,
): Run {
  const first = known.columns;
  const V = scratch("float64", known.rows, first + size + WIDTH);
  const H = scratch("float64", V.columns, size);
  copy(known, columnsOf(V, 0, first));
  scale(H, 0);

  // A start that is smooth keeps the round-off of the solves out of the high modes.
  const start = random.fill(scratch("float64", V.rows, WIDTH));
  for (const _ of [0, 1]) projectOut(columnsOf(V, 0, first), start);
  inverse.apply(start, columnsOf(V, first, first + WIDTH));
  orthonormalize(columnsOf(V, 0, first + WIDTH), first, random);

  // Invariant: the operator takes the first m vectors after the known ones to V·H.
  for (let m = WIDTH, nextLook = 4 * WIDTH; ; m += WIDTH) {
    const end = first + m;
    const [last, fresh] = [columnsOf(V, end - WIDTH, end), columnsOf(V, end, end + WIDTH)];
    const shares = H.part(0, m - WIDTH, end + WIDTH, WIDTH);
    inverse.apply(last, fresh);
    // Nearly all that is to go lies in the last two steps, so one pass over the rest will do.
    const recent = Math.max(first, end - 2 * WIDTH);
    projectOut(columnsOf(V, recent, end), fresh, shares.part(recent, 0, end - recent, WIDTH));
    orthonormalize(columnsOf(V, 0, end + WIDTH), end, random, shares);
    const isFull = m + WIDTH > size;
    if (m < nextLook && !isFull) continue;
    nextLook = m + m / 32;

    const { Q, values, residuals } = ritzPairs(H.part(first, 0, m + WIDTH, m));
    let [count, shrinkage]: [number, number?] = [0];
    const hasConverged = (): boolean => {
      const excess = residuals[count] / (TOLERANCE * values[count]);
      if (excess <= 1 || excess > MOST_SHRINKAGE) return excess <= 1;
      shrinkage ??= withScratch(() => inverse.shrinkage?.(fresh) ?? 1);
      return excess * shrinkage <= 1;
    };
    const isInRange = (): boolean => values[count] > RANGE * values[0];
    while (isInRange() && hasConverged()) count++;
    const levels = Array.from(values.subarray(0, count), inverse.levelOf);
    if (!isFull && isInRange() && !isEnough(levels)) continue;
    const modes = productOf(columnsOf(V, first, end), columnsOf(Q, 0, 2 * count));
    if (count > 0) inverse.polish?.(modes);
    const above = values[count] + Math.max(residuals[count], NEAREST * values[count]);
    return { levels, modes, next: inverse.levelOf(above) };
  }
}

/** The canonical form of H's square, and what its further rows leave of each pair. */
function ritzPairs(H: Block): { Q: Block; values: Float64Array; residuals: Float64Array } {
  const m = H.columns;
  const form = canonicalOf(H.part(0, 0, m, m));
  const Q = Block.of(form.Q);
  const R = productOf(H.part(m, 0, H.rows - m, m), Q);
  const residuals = form.values.map((_, k) =>
    Math.hypot(lengthOf(entriesOf(R, 2 * k)), lengthOf(entriesOf(R, 2 * k + 1))),
  );
  return { Q, values: form.values, residuals };
}
