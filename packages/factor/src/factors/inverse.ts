import {
  type Block,
  multiply,
  STRICTLY_LOWER,
  scale,
  scratch,
  solveTridiagonalUpper,
  withScratch,
} from "@ltlt/kernels/internal";
import { range } from "../flame/ranges";
import { type Factors, unpermute } from "./packed";
import { checkInvertible, overflowError } from "./solve";

/** Narrower blocks waste fewer flops on the zeros of a triangle, but pass over the result more often. */
function blockFor(order: number): number {
  return order <= 300 ? 64 : 128;
}

/** target := X⁻¹. Throws `SINGULAR`, and may then have written to it. */
export function invert(factors: Factors, target: Block): void {
  checkInvertible(factors);
  const fits = withScratch(() => unpermute(permutedInverse(factors), factors.permutation, target));
  if (!fits) throw overflowError("inverse", target.dtype);
}

/**
 * (P X Pᵀ)⁻¹ = V·T⁻¹·Vᵀ with V = L⁻ᵀ, in 2n³/3 flops, for an invertible X. Returns a scratch block
 * whose strict lower triangle holds it.
 */
export function permutedInverse(factors: Factors): Block {
  const [n, dtype] = [factors.order, factors.tau.dtype];
  const width = Math.min(n, blockFor(n));
  // The result lies one block of rows lower than V, so that it overwrites only zeros.
  const [room, Y] = [scratch(dtype, n + width, n), scratch(dtype, n, n)];
  const [V, inverse] = [room.part(0, 0, n, n), room.part(width, 0, n, n)];
  if (n === 0) return inverse;
  scale(room, 0);
  for (let j = 0; j < n; j++) V.set(j, j, 1);
  factors.L.solveTransposed(V, true);
  solveTridiagonalUpper(factors.tau, V, Y, width);
  // The result is −V·Yᵀ, to which columns K add only in their first K.end rows.
  for (let start = 0; start < n; start += width) {
    const depth = range(start, Math.min(n, start + width));
    const lines = range(0, depth.end);
    const product = { alpha: -1, A: V.view(lines, depth), B: Y.view(lines, depth).transposed() };
    multiply(product, 1, inverse.view(lines, lines), STRICTLY_LOWER);
  }
  return inverse;
}
