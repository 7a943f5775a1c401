export type {
  AccuracyOption,
  EstimatedLogPfaffian,
  EstimateOption,
  LogPfaffian,
} from "@ltlt/factor";
export type { Backend, InstructionSet, Settings } from "@ltlt/kernels";
export { backend, configure } from "@ltlt/kernels/internal";
export type {
  Complex,
  Dtype,
  DtypeOf,
  ErrorCode,
  MatrixInput,
  Scalar,
  SkewOptions,
  SparseOptions,
  StridedInput,
  Triangle,
  VectorInput,
} from "@ltlt/matrix";
export { LtltError, Matrix, SparseSkew } from "@ltlt/matrix";
export { factorSparse, type SparseFactorization } from "./factorization";
export { type LowestModes, lowestModes, type ModeOptions } from "./modes/lowest";
