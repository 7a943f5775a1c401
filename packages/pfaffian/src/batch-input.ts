import { type Dtype, LtltError, Matrix, type MatrixInput, type StridedInput } from "@ltlt/matrix";
import { checkLayout, checkSquare, show, TRAITS, toStorage } from "@ltlt/matrix/internal";

/**
 * Matrices of one order: a flat array with `shape: [count, n, n]` and, if given, three strides; or
 * a list of matrices. The flat form is much the faster for small orders.
 */
export type BatchInput = StridedInput | readonly MatrixInput[];

export interface Batch {
  readonly count: number;
  /** Real numbers in each result. */
  readonly parts: number;
  member(index: number): Matrix;
  /** The elements from one member to the next, if they lie in one array. */
  readonly step?: number;
}

/** The error, with the member's index in it. */
export function ofMember(index: number, error: unknown): unknown {
  if (!(error instanceof LtltError)) return error;
  const { code, message, row, column } = error;
  return new LtltError(code, `batch member ${index}: ${message}`, { index, row, column });
}

export function batchOf(input: BatchInput): Batch {
  if (Array.isArray(input)) return batchOfList(input);
  if (typeof input !== "object" || input === null || !("data" in input)) {
    const expected = "an array of matrices, or { data, shape: [count, n, n] }";
    throw new LtltError("SHAPE", `expected ${expected}, got ${show(input)}`);
  }
  const { shape, stride, offset, dtype } = checkLayout(input, 3);
  checkSquare(shape[1], shape[2]);
  const common = {
    data: toStorage(input.data, dtype),
    shape: shape.slice(1),
    stride: stride.slice(1),
    dtype,
  };
  return {
    count: shape[0],
    parts: TRAITS[dtype].parts,
    step: stride[0],
    member: (index) => Matrix.from({ ...common, offset: offset + index * stride[0] }),
  };
}

function batchOfList(list: readonly MatrixInput[]): Batch {
  const members: Matrix<Dtype>[] = [];
  for (let index = 0; index < list.length; index++) {
    try {
      const member = Matrix.from(list[index]);
      members.push(member);
      if (member.rows === members[0].rows) continue;
      throw new LtltError(
        "SHAPE",
        `its order is ${member.rows}, but that of member 0 is ${members[0].rows}`,
      );
    } catch (error) {
      throw ofMember(index, error);
    }
  }
  const parts = members.some(({ dtype }) => TRAITS[dtype].parts === 2) ? 2 : 1;
  return { count: members.length, parts, member: (index) => members[index] };
}
