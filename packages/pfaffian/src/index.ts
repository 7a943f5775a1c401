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
export { type BandOptions, logPfaffianBand, pfaffianBand } from "./band";
export {
  type BatchInput,
  type BatchOptions,
  type LogPfaffianBatch,
  logPfaffianBatch,
  pfaffianBatch,
} from "./batch";
export { type IntegerInput, pfaffianExact } from "./exact";
export type { AccuracyOption, EstimateOption } from "./goal";
export { logPfaffianGradient, pfaffianGradient } from "./gradient";
export { logPfaffian, type Method, type PfaffianOptions, pfaffian } from "./pfaffian";
export type { EstimatedLogPfaffian, LogPfaffian } from "./result";
export { PfaffianUpdater, type UpdaterOptions } from "./updater/updater";
