export type {
  Complex,
  Dtype,
  DtypeOf,
  ErrorCode,
  MatrixInput,
  Scalar,
  StridedInput,
  Triangle,
  VectorInput,
} from "@ltlt/matrix";
export { LtltError, Matrix } from "@ltlt/matrix";
export { iamax, symmetricSwap } from "./api/level1";
export { gemv, ger2, sandwichGemv, skmv, skr2 } from "./api/level2";
export {
  gemm,
  gemmt,
  sandwichGemm,
  sandwichGemmt,
  skmm,
  skr2k,
  type TrsmOptions,
  trsm,
} from "./api/level3";
export type { Factor, OutputMatrix, OutputVector, Vector } from "./api/operands";
export type { InstructionSet } from "./engine/engine";
export { type Backend, backend, configure, type Settings } from "./settings";
