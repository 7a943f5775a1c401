import { Block, copy, mirrorSkew, resultMatrix, STRICTLY_LOWER } from "@ltlt/kernels/internal";
import { type Dtype, Matrix } from "@ltlt/matrix";
import { add, negate, TRAITS } from "@ltlt/matrix/internal";

/** P X Pᵀ = L T Lᵀ in packed form. */
export interface Factors {
  /** Column j holds L[j+1:, j+1] below the diagonal. */
  readonly packed: Block;
  /** L's first column below its 1, or undefined for e₀. */
  readonly firstColumn: Block | undefined;
  readonly tau: Block;
  readonly permutation: readonly number[];
}

/** L[1:, 1:], in a lower triangle with its diagonal. */
export function innerL({ packed }: Factors): Block {
  const size = Math.max(0, packed.rows - 1);
  return packed.part(1, 0, size, size);
}

/** L in full. Columns from `known` on are those of the identity. */
export function unpackL<D extends Dtype>(dtype: D, factors: Factors, known: number): Matrix<D> {
  const n = factors.packed.rows;
  return resultMatrix(dtype, n, n, (L) => {
    if (n === 0) return;
    copy(innerL(factors), L.part(1, 1, n - 1, known - 1), STRICTLY_LOWER);
    if (factors.firstColumn) copy(factors.firstColumn, L.part(1, 0, n - 1, 1));
    for (let j = 0; j < n; j++) L.set(j, j, 1);
  });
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
 * target := Pᵀ·A·P, for the skew matrix in the strict lower triangle of A, which is filled in.
 * Returns whether all entries are finite.
 */
export function unpermute(A: Block, permutation: readonly number[], target: Block): boolean {
  mirrorSkew(A);
  // A row of a skew matrix is minus its column.
  const [lines, sign] = target.hasContiguousColumns ? [target, 1] : [target.transposed(), -1];
  const { parts } = TRAITS[A.dtype];
  const [from, to] = [A.store.data, lines.store.data];
  let poison = 0;
  for (let j = 0; j < A.columns; j++) {
    for (let part = 0; part < parts; part++) {
      const read = A.position(0, j) * parts + part;
      const write = lines.position(0, permutation[j]) * parts + part;
      for (let i = 0; i < A.rows; i++) {
        const value = sign * from[read + i * parts] + 0;
        to[write + permutation[i] * parts] = value;
        poison += value * 0;
      }
    }
  }
  return poison === 0;
}
