export type { Backend, InstructionSet, Settings } from "@ltlt/kernels";
export { backend, configure } from "@ltlt/kernels/internal";
export type {
  Complex,
  Dtype,
  DtypeOf,
  ErrorCode,
  MatrixInput,
  OverwriteOption,
  Scalar,
  SkewOptions,
  StridedInput,
  Triangle,
  VectorInput,
} from "@ltlt/matrix";
export { LtltError, Matrix } from "@ltlt/matrix";
export { ALGORITHMS, type Algorithm, type Invariant, type UnblockedAlgorithm } from "./algorithms";
export type { Factorization } from "./factors/factorization";
export type { AccuracyOption, EstimateOption } from "./ladder/goal";
export type { EstimatedLogPfaffian, LogPfaffian } from "./ladder/result";
export type { Iteration } from "./ltlt/iteration";
export { ltlt } from "./ltlt/ltlt";
export type { LtltOptions } from "./ltlt/options";
export { type CanonicalForm, type CanonicalOptions, canonicalForm } from "./orthogonal/canonical";
export { exponential } from "./orthogonal/exponential";
export { householder, type Tridiagonalization } from "./orthogonal/householder";
