import {
  ALL,
  type Block,
  copy,
  direct,
  multiply,
  scale,
  scratch,
  solveTriangular,
  solveTridiagonal,
  withScratch,
} from "@ltlt/kernels/internal";
import { type Factors, innerL, unpermute } from "./factors";
import { range } from "./ranges";
import { checkInvertible, overflowError } from "./solve";

/** Narrower blocks waste fewer flops on the zeros of a triangle, but pack their operands more often. */
const BLOCK = 192;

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
function permutedInverse(factors: Factors): Block {
  const { dtype, rows: n } = factors.packed;
  const V = inverseOfLTransposed(factors);
  const Y = scratch(dtype, n, n);
  if (n > 0) solveTridiagonal(factors.tau, V, Y);
  // Row block I of the result is V[I, I:]·Y[:I, I:]ᵀ, negated; it may then replace V[I, :].
  for (let start = 0; start < n; start += BLOCK) {
    const [rows, depth] = [range(start, Math.min(n, start + BLOCK)), range(start, n)];
    const columns = range(0, rows.end);
    withScratch(() => {
      const A = scratch(dtype, rows.end - start, n - start);
      copy(V.view(rows, depth), A);
      multiply({ alpha: -1, A, B: Y.view(columns, depth).transposed() }, 0, V.view(rows, columns));
    });
  }
  return V;
}

/** L⁻ᵀ is upper triangular, so a block of its rows needs only the part of L from there on. */
function inverseOfLTransposed(factors: Factors): Block {
  const { dtype, rows: n } = factors.packed;
  const V = scratch(dtype, n, n);
  scale(V, 0);
  for (let j = 0; j < n; j++) V.set(j, j, 1);
  if (factors.firstColumn && n > 1) copy(factors.firstColumn, V.row(0, range(1, n)), ALL, -1);
  const U = direct(innerL(factors)).transposed();
  for (let start = 0; start < n; start += BLOCK) {
    const columns = range(Math.max(start, 1), n);
    const inner = range(columns.start - 1, n - 1);
    const rows = range(start, Math.min(n, start + BLOCK));
    solveTriangular(U.view(inner, inner), { isUpper: true, isUnit: true }, V.view(rows, columns));
  }
  return V;
}
