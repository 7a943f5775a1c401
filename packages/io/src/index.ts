export {
  type Dtype,
  LtltError,
  Matrix,
  type MatrixInput,
  type SkewOptions,
  SparseSkew,
  type Triangle,
} from "@ltlt/matrix";
export type { ReadOptions } from "./options";
export { type ByteSource, parseMatrices, parseMatrix, readMatrices } from "./read";
export type { StoredMatrix } from "./stored-matrix";
export { WRITE_FORMATS, type WriteFormat, writeMatrix } from "./write";
