// For the other ltlt packages, which pin this one's exact version. Not a stable interface.
// These calls do not check their operands beyond what keeps memory safe.
export {
  bandFactors,
  clearIndex,
  combinePair,
  delayedColumn,
  delayedProduct,
  eliminate,
  frontPanel,
  iamax,
  keepPanel,
  leftColumn,
  pairBatch,
  pairBatchAbreast,
  panelBackward,
  panelForward,
  panelInverse,
  queueHop,
  solveLower,
  solveLowerTransposed,
  solveTridiagonalVector,
  swapRows,
  symmetricSwap,
} from "../generated/kernels";
export { Block, paddedStride, type Range, type Store, transfer } from "./block";
export { DIGIT_BITS, RADIX } from "./digits";
export { lastingGarbage, pooledIfSmall, pooledLike } from "./engine/pooled";
export {
  direct,
  lasting,
  reside,
  scratch,
  withScratch,
} from "./engine/scratch";
export * from "./index";
export { vectorWidth } from "./operations/blocking";
export { copy, copyAllOut, copyOut, gatherColumns, scale, scaleColumns } from "./operations/copy";
export { extendAdd, gatherSkew } from "./operations/fronts";
export { axpy, gemv, ger2, sandwichGemv, skmv } from "./operations/level2";
export { mirrorSkew, sandwichGemmt, skr2k } from "./operations/level3";
export { applyPairs } from "./operations/pairs";
export { leftPanel, pairPanel } from "./operations/panels";
export { Planes } from "./operations/planes";
export { addProduct } from "./operations/planes-product";
export { multiply } from "./operations/product";
export { reflectPanel } from "./operations/reflections";
export { LOWER, STRICTLY_LOWER } from "./operations/region";
export { freshMatrix, resultMatrix } from "./operations/result";
export { type Rotations, rotateColumns } from "./operations/rotations";
export {
  type LoadedSkew,
  loadSkew,
  passes,
  type Reading,
  readingOf,
} from "./operations/skew-input";
export { exchangeRows, longestColumn, permuteSquare } from "./operations/squares";
export { solveTriangular, solveTridiagonal, solveTridiagonalUpper } from "./operations/triangular";
export { OUTCOME } from "./outcome";
export { backend, configure, memoryLimit } from "./settings";
export { distribute, threadsForRoutine } from "./threads/distribute";
export { type Routine, serveErrand } from "./threads/errand";
export { inRounds, parallel, repeatable, threadsFor } from "./threads/parallel";
export { rehearse } from "./threads/rehearsal";
