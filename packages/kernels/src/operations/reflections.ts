import type { Scalar } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import * as kernel from "../../generated/kernels";
import type { Block } from "../block";
import { roundUp } from "../engine/engine";
import { scratch, withScratch } from "../engine/scratch";
import { passWork, scale } from "./copy";
import { inRuns } from "./strips";

/** From this many bytes of a square on, a matrix-vector product is cut into strips, which threads can share. */
const SHARED_BYTES = 2 ** 21;
/** Each strip of such a product has a sum of its own. At this many columns, adding them up costs 1%. */
const STRIP_COLUMNS = 128;
const MOST_STRIPS = 64;
/** Columns that start at multiples of this are aligned for every element type. */
const ALIGNMENT = 16;

/** See the kernel. From `SHARED_BYTES` on, `pairs` must have room for a pair from each reflector. */
export function reflectPanel(
  X: Block,
  pairs: Block,
  results: Block,
  border: Block,
  figures: Block,
  step: number,
): void {
  const { dtype, rows: n } = X;
  if (n * n * TRAITS[dtype].bytes < SHARED_BYTES) {
    kernel.reflectPanel(X, pairs, results, border, figures, step, 0, 1, 1);
    return;
  }
  withScratch(() => {
    const times = delayedProductOf(X, pairs);
    const conjugate = pairs.column(pairs.columns - 2);
    for (let k = 0; k < results.rows; k++) {
      const made = results.part(0, 0, k + 1, 2);
      kernel.reflectPanel(X, pairs, made, border, figures, step, k, 1, 0);
      times(k * step + 1, 2 * k, results.get(k, 1), conjugate, pairs.column(2 * k + 1));
      if (!border.isEmpty) kernel.reflectPanel(X, pairs, made, border, figures, step, k, 0, 1);
    }
  });
}

/** y := α·(X + Σ l·xᵀ − x·lᵀ)·x from index `top` on, with the first `queued` columns of the pairs. */
type DelayedProduct = (top: number, queued: number, alpha: Scalar, x: Block, y: Block) => void;

/** Inside `withScratch`. The strips depend on X's order alone, as they decide the rounding. */
function delayedProductOf(X: Block, pairs: Block): DelayedProduct {
  const { dtype, rows: n } = X;
  const strips = Math.min(MOST_STRIPS, 2 ** Math.floor(Math.log2(n / STRIP_COLUMNS)));
  // Equal shares of the triangle.
  const cuts = Array.from({ length: strips + 1 }, (_, s) =>
    Math.min(n, roundUp(n * (1 - Math.sqrt(1 - s / strips)), ALIGNMENT)),
  );
  const [sums, ones] = [scratch(dtype, n, strips - 1), scratch(dtype, strips - 1)];
  scale(sums, 0);
  for (let s = 0; s < ones.rows; s++) ones.set(s, 0, 1);
  return (top, queued, alpha, x, y) => {
    inRuns(strips, 2 * passWork(X), (s) => {
      const [first, end] = [Math.max(top, cuts[s]), Math.max(top, cuts[s + 1])];
      const rows = n - first;
      // The first strip loses columns as the pairs gain them.
      kernel.delayedProduct(
        X.part(first, first, rows, end - first),
        pairs.part(first, 0, rows, s === 0 ? queued : 0),
        x.part(first, 0, rows, 1),
        s === 0 ? y.part(first, 0, rows, 1) : sums.part(first, s - 1, rows, 1),
        alpha,
      );
    });
    kernel.gemv(sums.part(top, 0, n - top, ones.rows), ones, y.part(top, 0, n - top, 1), 1);
  };
}
