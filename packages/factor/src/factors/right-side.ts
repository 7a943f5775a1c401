import {
  type Dtype,
  LtltError,
  type Matrix,
  type MatrixInput,
  type VectorInput,
} from "@ltlt/matrix";
import { isList, operandOf } from "@ltlt/matrix/internal";

/** A checked right-hand side, with a column for each system. */
export function readRightSide<D extends Dtype>(
  input: VectorInput | MatrixInput,
  dtype: D,
  order: number,
): { B: Matrix<D>; isVector: boolean } {
  const isVector = isList(input) && !isList(input[0]);
  const given = operandOf(
    "the right-hand side",
    (isVector ? [input] : input) as MatrixInput,
    dtype,
  );
  const B = isVector ? given.transpose() : given;
  if (B.rows !== order) {
    throw new LtltError("SHAPE", `expected a right-hand side with ${order} rows, got ${B.rows}`);
  }
  return { B, isVector };
}
