import type { Scalar } from "@ltlt/matrix";
import type { Block } from "../block";
import { scratch, withScratch } from "../engine/scratch";
import { copy, scale } from "./copy";
import { multiply } from "./product";
import { STRICTLY_LOWER, STRICTLY_UPPER } from "./region";

/** C := α·B·T·Bᵀ + β·C in the strict lower triangle. T is applied while Bᵀ is packed. */
export function sandwichGemmt(alpha: Scalar, B: Block, tau: Block, beta: Scalar, C: Block): void {
  multiply({ alpha, A: B, tau, B: B.transposed() }, beta, C, STRICTLY_LOWER);
}

/** C := α·(A·Bᵀ − B·Aᵀ) + β·C in the strict lower triangle, as [A B]·[B −A]ᵀ: one pass over C. */
export function skr2k(alpha: Scalar, A: Block, B: Block, beta: Scalar, C: Block): void {
  const { dtype, rows, columns: k } = A;
  withScratch(() => {
    // [A B −A] holds both operands.
    const all = scratch(dtype, rows, 3 * k);
    copy(A, all.part(0, 0, rows, k));
    copy(B, all.part(0, k, rows, k));
    copy(A, all.part(0, 2 * k, rows, k), undefined, -1);
    const [left, right] = [all.part(0, 0, rows, 2 * k), all.part(0, k, rows, 2 * k)];
    multiply({ alpha, A: left, B: right.transposed() }, beta, C, STRICTLY_LOWER);
  });
}

/** Makes A skew-symmetric in full, from its strict lower triangle. */
export function mirrorSkew(A: Block): void {
  copy(A.transposed(), A, STRICTLY_UPPER, -1);
  scale(A, 0, { low: 0, high: 0 });
}

/** C := α·A·B + β·C, for the skew matrix in A's strict lower triangle. */
export function skmm(alpha: Scalar, A: Block, B: Block, beta: Scalar, C: Block): void {
  withScratch(() => {
    const full = scratch(A.dtype, A.rows, A.rows);
    copy(A, full, STRICTLY_LOWER);
    mirrorSkew(full);
    multiply({ alpha, A: full, B }, beta, C);
  });
}
