import { type Dtype, Matrix } from "@ltlt/matrix";
import { Block } from "../block";
import { engine } from "../engine/current";
import { changing } from "../engine/scratch";

/** A row-major matrix of zeros, about to be filled. */
export function freshMatrix<D extends Dtype>(dtype: D, rows: number, columns: number): Matrix<D> {
  const matrix = Matrix.zeros(rows, columns, dtype);
  engine().expectUse(matrix.data);
  return matrix;
}

/** A new row-major matrix, which `fill` computes in a direct block that starts as zeros. */
export function resultMatrix<D extends Dtype>(
  dtype: D,
  rows: number,
  columns: number,
  fill: (block: Block) => void,
): Matrix<D> {
  const result = freshMatrix(dtype, rows, columns);
  changing(Block.of(result), fill);
  return result;
}
