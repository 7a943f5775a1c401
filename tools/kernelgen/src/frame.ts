/**
 * A call is a frame of doubles: the kernel, the element type, the number of operands, then each
 * operand's fields, then the numbers. The addon, the bindings and the kernels all follow this.
 */
export const FRAME = {
  KERNEL: 0,
  TYPE: 1,
  OPERAND_COUNT: 2,
  OPERANDS: 3,
  OFFSET: 0,
  ROWS: 1,
  COLUMNS: 2,
  ROW_STRIDE: 3,
  COLUMN_STRIDE: 4,
  /** For the addon: which array holds the operand. */
  SOURCE: 5,
  OPERAND_SIZE: 6,
  MAX_OPERANDS: 5,
  NUMBERS: 33,
  /** For the addon. */
  INSTRUCTION_SET: 40,
  SIZE: 41,
  /** The result of a kernel whose operands break its contract. It has touched nothing. */
  REFUSED: -1000,
} as const;
