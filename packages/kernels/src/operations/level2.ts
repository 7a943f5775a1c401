import type { Scalar } from "@ltlt/matrix";
import { negate } from "@ltlt/matrix/internal";
import * as kernel from "../../generated/kernels";
import type { Block } from "../block";
import { changing, contiguous, direct, scratch, withScratch } from "../engine/scratch";
import { changingColumns } from "./copy";
import { type Region, STRICTLY_LOWER } from "./region";

/** y += α·x */
export function axpy(alpha: Scalar, x: Block, y: Block): void {
  withScratch(() => {
    const one = scratch(x.dtype, 1);
    one.set(0, 0, 1);
    gemv(alpha, x, one, y);
  });
}

/** y += α·A·x */
export function gemv(alpha: Scalar, A: Block, x: Block, y: Block): void {
  if (A.isEmpty) return;
  // A single row or column may be contiguous both ways; the longer way has the longer vectors.
  const isByRows = A.hasContiguousRows && (A.rows === 1 || !A.hasContiguousColumns);
  if (isByRows && x.hasContiguousColumns) kernel.gemvTransposed(A.transposed(), x, y, alpha);
  else if (A.hasContiguousColumns && y.hasContiguousColumns) kernel.gemv(A, x, y, alpha);
  else changing(y, (target) => gemv(alpha, direct(A), contiguous(x), target), contiguous);
}

/** y += α·A·T·x, where T is skew tridiagonal with subdiagonal `tau`. */
export function sandwichGemv(alpha: Scalar, A: Block, tau: Block, x: Block, y: Block): void {
  if (A.rows === 0 || A.columns < 2) return;
  withScratch(() => {
    const weights = scratch(A.dtype, A.columns);
    kernel.applyTridiagonal(tau, x, weights);
    gemv(alpha, A, weights, y);
  });
}

/** y += α·A·x, for the skew matrix in A's strict lower triangle. */
export function skmv(alpha: Scalar, A: Block, x: Block, y: Block): void {
  if (A.isEmpty) return;
  const addProduct = (target: Block): void => {
    const stored = direct(A);
    if (stored.hasContiguousColumns) kernel.skmv(stored, contiguous(x), target, alpha, 1);
    else kernel.skmv(stored.transposed(), contiguous(x), target, negate(alpha), 0);
  };
  changing(y, addProduct, contiguous);
}

/** A += α·(u·vᵀ + sign·x·yᵀ) in a region, in one pass. */
export function ger2(
  alpha: Scalar,
  [u, v]: readonly [Block, Block],
  sign: 1 | -1,
  [x, y]: readonly [Block, Block],
  A: Block,
  region: Region,
): void {
  changingColumns(A, region, (target, { low, high }, isTransposed) => {
    if (isTransposed)
      kernel.ger2(target, contiguous(v), u, contiguous(y), x, alpha, sign, low, high);
    else kernel.ger2(target, contiguous(u), v, contiguous(x), y, alpha, sign, low, high);
  });
}

/** A += α·(x·yᵀ − y·xᵀ), in the strict lower triangle. */
export function skr2(alpha: Scalar, x: Block, y: Block, A: Block): void {
  ger2(alpha, [x, y], -1, [y, x], A, STRICTLY_LOWER);
}
