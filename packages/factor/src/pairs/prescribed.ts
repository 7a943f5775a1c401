import {
  applyPairs,
  type Block,
  delayedColumn,
  loadSkew,
  repeatable,
  scale,
  scratch,
  withScratch,
} from "@ltlt/kernels/internal";
import type { Matrix, Scalar, SkewOptions } from "@ltlt/matrix";
import { divide, negate } from "@ltlt/matrix/internal";

/** Gives the pivot for indices 2k and 2k + 1, from their entry in the Schur complement. */
export type PivotRule = (k: number, entry: Scalar) => Scalar;

/**
 * Checks A, and runs the Pfaffian-only loop without swaps, blocked, with the pivots that a rule gives.
 * If a worker is lost, it starts again from k = 0.
 */
export function eliminateByRule(A: Matrix, options: SkewOptions, rule: PivotRule): void {
  repeatable(() => withScratch(() => eliminate(loadSkew(A, options).X, rule)));
}

function eliminate(X: Block, rule: PivotRule): void {
  const n = X.rows;
  const width = n < 400 ? 32 : 48;
  const pairs = scratch(X.dtype, n, width);
  // Invariant: from index j on, the Schur complement is X + Σ l·xᵀ − x·lᵀ over the queued pairs.
  for (let j = 0, queued = 0; j + 1 < n; j += 2) {
    const rest = X.part(j, j, n - j, n - j);
    if (queued === width) {
      applyPairs(rest, pairs.part(j, 0, n - j, width));
      queued = 0;
    }
    const before = pairs.part(j, 0, n - j, queued);
    const [l, x] = [pairs.part(j, queued, n - j, 1), pairs.part(j, queued + 1, n - j, 1)];
    delayedColumn(rest, before, 0, l);
    delayedColumn(rest, before, 1, x);
    scale(l, divide(-1, rule(j / 2, negate(l.get(1)))));
    queued += 2;
  }
}
