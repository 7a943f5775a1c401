// Skew matrices that are held in the strict lower triangle of a block.
import {
  type Block,
  copy,
  lasting,
  mirrorSkew,
  resultMatrix,
  STRICTLY_LOWER,
  transfer,
} from "@ltlt/kernels/internal";
import type { Dtype, Matrix } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";

/** The matrix in full, after an optional change to its lower triangle. */
export function skewMatrix<D extends Dtype>(
  dtype: D,
  A: Block,
  change?: (lower: Block) => void,
): Matrix<D> {
  return resultMatrix(dtype, A.rows, A.rows, (full) => {
    copy(A, full, STRICTLY_LOWER);
    change?.(full);
    mirrorSkew(full);
  });
}

/** A copy on some rising indices. Those beyond A's order give rows of zeros. */
export function reindexed(A: Block, indices: readonly number[]): Block {
  const result = lasting(A.dtype, indices.length, indices.length);
  const kept = indices.filter((index) => index < A.rows);
  for (let start = 0, end = 1; start < kept.length; start = end++) {
    while (kept[end] === kept[end - 1] + 1) end++;
    // A run of rows at a time.
    for (let j = 0; j < end; j++) {
      transfer(A.part(kept[start], kept[j], end - start, 1), result.part(start, j, end - start, 1));
    }
  }
  return result;
}

/** Exchanges row i of A with a contiguous vector, whose entry i is left alone. */
export function exchangeRow(A: Block, i: number, row: Block): void {
  const { parts } = TRAITS[A.dtype];
  const [matrix, vector] = [A.store.data, row.store.data];
  for (let part = 0; part < parts; part++) {
    for (let j = 0; j < A.rows; j++) {
      if (j === i) continue;
      const sign = j < i ? 1 : -1;
      const at = (j < i ? A.position(i, j) : A.position(j, i)) * parts + part;
      const own = (row.offset + j) * parts + part;
      const old = matrix[at];
      matrix[at] = sign * vector[own];
      vector[own] = sign * old;
    }
  }
}
