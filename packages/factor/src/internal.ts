// For the other ltlt packages, which pin this one's exact version. Not a stable interface.

export { serveErrand } from "@ltlt/kernels/internal";
export { breadthFirst, permutationSign, type Schedule } from "./arithmetic/sequence";
export { exactOfDense } from "./exact/dense";
export { exactOfGraph, graphResidues } from "./exact/graph";
export { denseResidues } from "./exact/residues";
export { type ComplexInput, type ComplexOf, solveFor } from "./factors/right-side";
export { overflowError, singularError } from "./factors/solve";
export * from "./index";
export { bandPfaffian } from "./ladder/band";
export { climb, suffices } from "./ladder/climb";
export { climbToFactors, type Rungs } from "./ladder/climb-to-factors";
export { checkDense, densePfaffian, generalPfaffian } from "./ladder/dense";
export { METHODS } from "./ladder/dense-problem";
export {
  type AccuracyOption,
  checkGoal,
  defaultAccuracy,
  type EstimateOption,
  FINEST_ACCURACY,
  GOAL_NAMES,
} from "./ladder/goal";
export { denseFactors } from "./ladder/inverse";
export { checkWork, MOST_PLANES } from "./ladder/precision";
export {
  CONDITION_IN_RANGE,
  type Goal,
  type Invertible,
  type Passes,
  type PlanesRung,
  type Problem,
  type Stopped,
  samplesFor,
} from "./ladder/problem";
export {
  type EstimatedLogPfaffian,
  errorOfLog,
  type LogPfaffian,
  logResult,
} from "./ladder/result";
export { FLOATING, SkewWriter } from "./ladder/scale-back";
export * from "./ladder/shortfall";
export { stackPfaffians } from "./ladder/stack";
export { largestEntry, trustedInverse } from "./ladder/trusted-inverse";
export { leadingPfaffians } from "./leading/climb";
export { eliminateByRule } from "./pairs/prescribed";
export { isSmall } from "./pairs/small";
export { PlanesBorder } from "./planes/border";
export { FixedPoint, type Format } from "./planes/digits";
export { PlanesElimination } from "./planes/eliminate";
export {
  addCorners,
  extendInverse,
  substituteBackwards,
  substituteForwards,
} from "./planes/substitute";
export { type Balanced, balance } from "./scaling/balance";
export { BALANCED_SIZE, scaledEntry, sumOf } from "./scaling/balanced";
export type { Estimated } from "./scaling/estimate";
export {
  type Attempt,
  EXACT_ZERO,
  FAILED,
  hasOrdinaryScale,
  probe,
  RecordReader,
} from "./scaling/estimate";
export { exponentOf, exponentTables, timesPowerOfTwo } from "./scaling/exponents";
export { graphOfDegrees, largestOf, type Pattern, type SkewGraph } from "./scaling/graph";
export { Wide } from "./scaling/wide";
