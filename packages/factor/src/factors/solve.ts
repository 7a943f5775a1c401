import {
  type Block,
  scale,
  scratch,
  solveTridiagonal,
  transfer,
  withScratch,
} from "@ltlt/kernels/internal";
import { LtltError } from "@ltlt/matrix";
import { isZero } from "@ltlt/matrix/internal";
import type { Factors } from "./packed";

/** The first column whose τ makes T singular, if any; the last one for an odd order. */
export function singularColumn({ order, tau }: Factors): number | undefined {
  if (order % 2 === 1) return order - 1;
  for (let j = 0; j < tau.rows; j += 2) if (isZero(tau.get(j))) return j;
  return undefined;
}

export function checkInvertible(factors: Factors): void {
  const column = singularColumn(factors);
  if (column === undefined) return;
  const n = factors.order;
  const cause = n % 2 === 1 ? `its order, ${n}, is odd` : `T has a zero pivot in column ${column}`;
  throw new LtltError("SINGULAR", `the matrix is singular: ${cause}`, { column });
}

/**
 * Solves X·S = B, where both may be one block. It works on transposes, so that vectors run across
 * the right-hand sides: (P S)ᵀ = −(P B)ᵀ·L⁻ᵀ·T⁻¹·L⁻¹.
 */
export function solve(factors: Factors, B: Block, S: Block): void {
  const { L, permutation, tau } = factors;
  const { dtype, rows: n, columns: count } = B;
  if (B.isEmpty) return;
  withScratch(() => {
    const [Z, Y] = [scratch(dtype, count, n), scratch(dtype, count, n)];
    for (let i = 0; i < n; i++) transfer(B.row(permutation[i]), Z.column(i));
    L.solveTransposed(Z);
    solveTridiagonal(tau, Z, Y);
    scale(Y, -1);
    L.solve(Y);
    for (let i = 0; i < n; i++) transfer(Y.column(i), S.row(permutation[i]));
  });
}

/** The error for a result that is not finite. */
export function overflowError(what: string, dtype: string): LtltError {
  return new LtltError(
    "SINGULAR",
    `the ${what} overflows ${dtype}: the matrix is singular to working precision, or needs scaling`,
  );
}
