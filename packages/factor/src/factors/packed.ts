import {
  Block,
  copyOut,
  lasting,
  mirrorSkew,
  permuteSquare,
  pooledLike,
  resultMatrix,
  scratch,
} from "@ltlt/kernels/internal";
import { type Dtype, Matrix } from "@ltlt/matrix";
import { add, negate, TRAITS } from "@ltlt/matrix/internal";
import type { Workspace } from "../flame/workspace";
import { PackedL } from "./packed-l";

/** P X Pᵀ = L T Lᵀ in packed form. */
export interface Factors {
  readonly order: number;
  readonly L: PackedL;
  readonly tau: Block;
  readonly permutation: readonly number[];
}

/** The factors as far as they are known, as views of X: the workspace's, or a copy of it. */
export function factorsIn(f: Workspace, X: Block, firstColumn?: Block): Factors {
  const permutation = f.permutation();
  const L = PackedL.in(X, firstColumn && permuted(firstColumn, permutation));
  return { order: f.order, L, tau: f.tau, permutation };
}

/** The factors in lasting memory. With `isLasting`, L already lies in some. */
export function kept({ order, L, tau, permutation }: Factors, isLasting: boolean): Factors {
  const [own] = pooledLike([tau]);
  copyOut(tau, own);
  return { order, L: isLasting ? L : L.kept(), tau: own, permutation };
}

function permuted(column: Block, permutation: readonly number[]): Block {
  const result = lasting(column.dtype, column.rows);
  for (const [i, index] of permutation.entries()) result.set(i, 0, column.get(index));
  return result;
}

/** L in full. Columns from `known` on are those of the identity. */
export function unpackL<D extends Dtype>(
  dtype: D,
  { order, L }: Factors,
  known = order,
): Matrix<D> {
  return resultMatrix(dtype, order, order, (target) => L.unpack(target, known));
}

/** Writes the entries of T that `tau` gives into a matrix of zeros. */
export function putTridiagonal(tau: Block, T: Block): void {
  for (let j = 0; j < tau.rows; j++) {
    T.set(j + 1, j, tau.get(j));
    T.set(j, j + 1, add(negate(tau.get(j)), 0));
  }
}

export function unpackT<D extends Dtype>(dtype: D, tau: Block, order: number): Matrix<D> {
  const T = Matrix.zeros(order, order, dtype);
  putTridiagonal(tau, Block.of(T));
  return T;
}

/**
 * target := Pᵀ·A·P, for the skew matrix in the strict lower triangle of A, inside `withScratch`. A becomes
 * that matrix in full, or minus it. Returns whether all entries are finite.
 */
export function unpermute(A: Block, permutation: readonly number[], target: Block): boolean {
  mirrorSkew(A);
  // A row of a skew matrix is minus its column.
  const [lines, sign] = target.hasContiguousColumns ? [target, 1] : [target.transposed(), -1];
  const places = scratch(A.dtype, A.rows);
  const { data } = places.store;
  const { parts } = TRAITS[A.dtype];
  for (let i = 0; i < A.rows; i++) data[(places.offset + permutation[i]) * parts] = i;
  return permuteSquare(A, places, lines, sign);
}
