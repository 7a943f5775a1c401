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
  OverwriteOption,
  Scalar,
  SkewOptions,
  SparseOptions,
  StridedInput,
  Triangle,
  VectorInput,
} from "@ltlt/matrix";
export { LtltError, Matrix, SparseSkew } from "@ltlt/matrix";
export {
  factorSparse,
  type LowestModes,
  lowestModes,
  type ModeOptions,
  type SparseFactorization,
} from "@ltlt/sparse";
export { type BandOptions, logPfaffianBand, pfaffianBand } from "./band";
export {
  type BatchOptions,
  type LogPfaffianBatch,
  logPfaffianBatch,
  pfaffianBatch,
} from "./batch";
export {
  type GradientBatch,
  logPfaffianGradientBatch,
  pfaffianGradientBatch,
} from "./batch-gradient";
export type { BatchInput } from "./batch-input";
export { type ExactOptions, type IntegerInput, pfaffianExact } from "./exact";
export { type GradientOptions, logPfaffianGradient, pfaffianGradient } from "./gradient";
export { logLeadingPfaffians } from "./leading";
export { logPfaffianMinors, pfaffianMinors } from "./minors";
export { logPfaffian, type Method, type PfaffianOptions, pfaffian } from "./pfaffian";
export { samplePointProcess } from "./point-process";
export type { UpdaterOptions, WalkerStatistics } from "./walkers/core/control";
export type { SiteGroup } from "./walkers/lattice/groups";
export { LatticeWalker } from "./walkers/lattice-walker";
export { startingSites } from "./walkers/starting-sites";
export { PfaffianUpdater } from "./walkers/updater";
