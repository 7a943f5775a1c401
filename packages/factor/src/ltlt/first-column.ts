import { Block } from "@ltlt/kernels/internal";
import { type Dtype, LtltError, type VectorInput } from "@ltlt/matrix";
import { add, badOption, isList, isZero, operandOf } from "@ltlt/matrix/internal";

export function readFirstColumn(input: VectorInput, dtype: Dtype, order: number): Block {
  if (!isList(input)) throw badOption("firstColumn", "an array", input);
  const column = Block.of(operandOf("firstColumn", [input], dtype)).transposed();
  if (input.length !== order) {
    throw new LtltError(
      "SHAPE",
      `expected firstColumn to have ${order} entries, got ${input.length}`,
    );
  }
  if (order > 0 && !isZero(add(column.get(0), -1))) {
    throw badOption("firstColumn[0]", "1, as L has a unit diagonal", column.get(0));
  }
  return column;
}
