import { type Dtype, type Storage, TRAITS } from "./dtype";
import { LtltError } from "./error";
import type { MatrixInput } from "./input";
import { Matrix } from "./matrix";
import { checkFinite } from "./skew";

/** A finite input in the element type of the matrix that it goes with. It may share its memory. */
export function operandOf<D extends Dtype>(name: string, input: MatrixInput, dtype: D): Matrix<D> {
  const given: Matrix = Matrix.from(input);
  if (TRAITS[given.dtype].parts > TRAITS[dtype].parts) {
    const message = `${name} is complex, but the matrix is ${dtype}; give the matrix a complex dtype`;
    throw new LtltError("BAD_OPTION", message);
  }
  const operand = given.dtype === dtype ? (given as Matrix<D>) : given.copy(dtype);
  checkFinite(operand, name);
  return operand;
}

export function isAllFinite(data: Storage): boolean {
  for (let at = 0; at < data.length; at++) if (!Number.isFinite(data[at])) return false;
  return true;
}
