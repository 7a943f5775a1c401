import {
  type Block,
  copy,
  multiply,
  STRICTLY_LOWER,
  scale,
  scratch,
  solveTridiagonal,
  withScratch,
} from "@ltlt/kernels/internal";
import { range } from "../flame/ranges";
import { type Factors, unpermute } from "./packed";
import { checkInvertible, overflowError } from "./solve";

/** Narrower blocks waste fewer flops on the zeros of a triangle, but pack their operands more often. */
function blockFor(order: number): number {
  return order <= 300 ? 64 : 192;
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
  const [V, Y] = [scratch(dtype, n, n), scratch(dtype, n, n)];
  scale(V, 0);
  for (let j = 0; j < n; j++) V.set(j, j, 1);
  factors.L.solveTransposed(V, true);
  if (n > 0) solveTridiagonal(factors.tau, V, Y);
  // Row block I of the result is V[I, I:]·Y[:I, I:]ᵀ, negated; it may then replace V[I, :].
  for (let start = 0; start < n; start += blockFor(n)) {
    const [rows, depth] = [range(start, Math.min(n, start + blockFor(n))), range(start, n)];
    const columns = range(0, rows.end);
    withScratch(() => {
      const A = scratch(dtype, rows.end - start, n - start);
      copy(V.view(rows, depth), A);
      multiply({ alpha: -1, A, B: Y.view(columns, depth).transposed() }, 0, V.view(rows, columns), {
        ...STRICTLY_LOWER,
        low: 1 - start,
      });
    });
  }
  return V;
}
