import {
  type Block,
  multiply,
  scale,
  scratch,
  solveTriangular,
  solveTridiagonal,
  transfer,
  withScratch,
} from "@ltlt/kernels/internal";
import { LtltError } from "@ltlt/matrix";
import { isZero } from "@ltlt/matrix/internal";
import { type Factors, innerL } from "./factors";

/** The first column whose τ makes T singular, if any; the last one for an odd order. */
export function singularColumn({ packed, tau }: Factors): number | undefined {
  if (packed.rows % 2 === 1) return packed.rows - 1;
  for (let j = 0; j < tau.rows; j += 2) if (isZero(tau.get(j))) return j;
  return undefined;
}

export function checkInvertible(factors: Factors): void {
  const column = singularColumn(factors);
  if (column === undefined) return;
  const n = factors.packed.rows;
  const cause = n % 2 === 1 ? `its order, ${n}, is odd` : `T has a zero pivot in column ${column}`;
  throw new LtltError("SINGULAR", `the matrix is singular: ${cause}`, { column });
}

/**
 * Solves X·S = B, where both may be one block. It works on transposes, so that vectors run across
 * the right-hand sides: (P S)ᵀ = −(P B)ᵀ·L⁻ᵀ·T⁻¹·L⁻¹.
 */
export function solve(factors: Factors, B: Block, S: Block): void {
  const { firstColumn, permutation, tau } = factors;
  const { dtype, rows: n, columns: count } = B;
  if (B.isEmpty) return;
  withScratch(() => {
    const [Z, Y] = [scratch(dtype, count, n), scratch(dtype, count, n)];
    const [L, head, tail] = [
      innerL(factors),
      (A: Block) => A.column(0),
      (A: Block) => A.part(0, 1, count, n - 1),
    ];
    for (let i = 0; i < n; i++) transfer(B.row(permutation[i]), Z.column(i));

    if (firstColumn) multiply({ alpha: -1, A: head(Z), B: firstColumn.transposed() }, 1, tail(Z));
    solveTriangular(L.transposed(), { isUpper: true, isUnit: true }, tail(Z));
    solveTridiagonal(tau, Z, Y);
    scale(Y, -1);
    solveTriangular(L, { isUpper: false, isUnit: true }, tail(Y));
    if (firstColumn) multiply({ alpha: -1, A: tail(Y), B: firstColumn }, 1, head(Y));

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
