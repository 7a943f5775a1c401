export {
  type Backend,
  backend,
  configure,
  type InstructionSet,
  type Settings,
} from "@ltlt/kernels";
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
