// For the other ltlt packages, which pin this one's exact version. Not a stable interface.

export { permutationSign, type Schedule } from "./arithmetic/sequence";
export { exactOfDense } from "./exact/dense";
export { exactOfGraph } from "./exact/graph";
export { type ComplexInput, type ComplexOf, solveFor } from "./factors/right-side";
export { overflowError } from "./factors/solve";
export * from "./index";
export { bandPfaffian } from "./ladder/band";
export { climb, suffices } from "./ladder/climb";
export { checkDense, densePfaffian, generalPfaffian } from "./ladder/dense";
export { METHODS } from "./ladder/dense-problem";
export { type AccuracyOption, checkGoal, type EstimateOption, GOAL_NAMES } from "./ladder/goal";
export { largestEntry, trustedInverse } from "./ladder/inverse";
export { type Goal, type Problem, samplesFor } from "./ladder/problem";
export {
  type EstimatedLogPfaffian,
  errorOfLog,
  type LogPfaffian,
  logResult,
} from "./ladder/result";
export { stackPfaffians } from "./ladder/stack";
export { ltlt } from "./ltlt/ltlt";
export { isSmall } from "./pairs/small";
export { BALANCED_SIZE, type Balanced, balance, scaledEntry } from "./scaling/balance";
export type { Estimated } from "./scaling/estimate";
export {
  type Attempt,
  EXACT_ZERO,
  FAILED,
  hasOrdinaryScale,
  probe,
  readRecord,
  shifted,
} from "./scaling/estimate";
export { exponentTables, timesPowerOfTwo } from "./scaling/exponents";
export { graphOfDegrees, type Pattern, type SkewGraph } from "./scaling/graph";
export { Wide } from "./scaling/wide";
