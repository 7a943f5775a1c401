import {
  type Block,
  scale,
  scratch,
  solveTridiagonal,
  solveTridiagonalVector,
  transfer,
  withScratch,
} from "@ltlt/kernels/internal";
import { LtltError } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import type { Factors } from "./packed";

/** Up to this many right-hand sides are solved one by one. */
const FEW_COLUMNS = 2;

/** The first column whose τ makes T singular, if any; the last one for an odd order. */
export function singularColumn({ order, tau }: Factors): number | undefined {
  if (order % 2 === 1) return order - 1;
  const { data } = tau.store;
  const { parts } = TRAITS[tau.dtype];
  for (let j = 0, at = tau.offset * parts; j < tau.rows; j += 2, at += 2 * parts) {
    if (data[at] === 0 && data[at + parts - 1] === 0) return j;
  }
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
  if (count <= FEW_COLUMNS) {
    for (let c = 0; c < count; c++)
      withScratch(() => solveVector(factors, B.column(c), S.column(c)));
    return;
  }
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

function solveVector(factors: Factors, b: Block, s: Block): void {
  const z = scratch(b.dtype, factors.order);
  gather(b, factors.permutation, z);
  scatter(solvePermuted(factors, z), factors.permutation, s);
}

/** L⁻ᵀ·T⁻¹·L⁻¹·z, inside `withScratch`. It spoils z. */
export function solvePermuted({ L, tau, order }: Factors, z: Block): Block {
  if (order === 0) return z;
  const y = scratch(z.dtype, order);
  L.forwards(z);
  solveTridiagonalVector(tau, z, y);
  L.backwards(y);
  return y;
}

/** inner[i] := outer[permutation[i]] */
function gather(outer: Block, permutation: readonly number[], inner: Block): void {
  const { parts } = TRAITS[outer.dtype];
  const from = outer.store.data;
  const to = inner.store.data;
  const step = outer.rowStride * parts;
  for (let part = 0; part < parts; part++) {
    const first = outer.offset * parts + part;
    for (let i = 0, at = inner.offset * parts + part; i < permutation.length; i++, at += parts)
      to[at] = from[first + permutation[i] * step];
  }
}

/** outer[permutation[i]] := inner[i] */
function scatter(inner: Block, permutation: readonly number[], outer: Block): void {
  const { parts } = TRAITS[outer.dtype];
  const from = inner.store.data;
  const to = outer.store.data;
  const step = outer.rowStride * parts;
  for (let part = 0; part < parts; part++) {
    const first = outer.offset * parts + part;
    for (let i = 0, at = inner.offset * parts + part; i < permutation.length; i++, at += parts)
      to[first + permutation[i] * step] = from[at];
  }
}

/** The error for a result that is not finite. */
export function overflowError(what: string, dtype: string): LtltError {
  return new LtltError(
    "SINGULAR",
    `the ${what} overflows ${dtype}: the matrix is singular to working precision, or needs scaling`,
  );
}

/** The error for a matrix that is singular for certain. */
export function singularError(order: number): LtltError {
  const cause = order % 2 === 1 ? `its order, ${order}, is odd` : "its Pfaffian is zero";
  return new LtltError("SINGULAR", `the matrix is singular: ${cause}`);
}
