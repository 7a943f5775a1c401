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
export type { Factorization } from "./factorization";
export { householder, type Tridiagonalization } from "./householder";
export type { Iteration } from "./iteration";
export { ltlt } from "./ltlt";
export type { LtltOptions } from "./options";
