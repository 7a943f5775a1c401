export type { Complex, Dtype, Scalar, Storage } from "./dtype";
export { type ErrorCode, type ErrorPlace, LtltError } from "./error";
export type { DtypeOf, MatrixInput, StridedInput, Triangle, VectorInput } from "./input";
export { Matrix } from "./matrix";
export type { OverwriteOption, SkewOptions } from "./skew";
export { type SparseOptions, SparseSkew } from "./sparse/sparse-skew";
