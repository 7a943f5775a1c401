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
import { type Dtype, Matrix } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";

/** A view of a lasting block. */
export function asMatrix({ store, offset, rows, columns, rowStride, columnStride }: Block): Matrix {
  return Matrix.from({
    ...store,
    offset,
    shape: [rows, columns],
    stride: [rowStride, columnStride],
  });
}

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

/** Replaces row i of A by `row`, and saves what it was in `old`. Both are contiguous, with 0 at i. */
export function replaceRow(A: Block, i: number, row: Block, old: Block): void {
  const { parts } = TRAITS[A.dtype];
  const matrix = A.store.data;
  const source = row.store.data;
  const saved = old.store.data;
  const step = A.columnStride * parts;
  for (let part = 0; part < parts; part++) {
    const from = row.offset * parts + part;
    const to = old.offset * parts + part;
    for (let j = 0, at = A.position(i, 0) * parts + part; j < i; j++, at += step) {
      saved[to + j * parts] = matrix[at];
      matrix[at] = source[from + j * parts];
    }
    // Past the diagonal, the triangle holds the row's negative, in column i.
    for (let j = i + 1, at = A.position(j, i) * parts + part; j < A.rows; j++, at += parts) {
      saved[to + j * parts] = -matrix[at];
      matrix[at] = -source[from + j * parts];
    }
  }
}
