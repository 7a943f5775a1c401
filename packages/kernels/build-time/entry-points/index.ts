export { pairBatchAbreast } from "./abreast";
export { bandFactors } from "./band";
export { copy, loadSkewStrip, longestColumn, permuteColumns, scale } from "./copy";
export {
  addPairs,
  clearIndex,
  combinePair,
  delayedColumn,
  delayedProduct,
  queueHop,
} from "./delayed";
export { extendAdd, frontPanel } from "./fronts";
export { applyTridiagonal, gemv, gemvTransposed, ger2, skmv } from "./level2";
export { multiplyPacked } from "./macro-kernel";
export { packLeft, packRight } from "./pack";
export { pairBatch, pairPanel } from "./pairs";
export { gatherSkew, keepPanel, panelBackward, panelForward, panelInverse } from "./panels";
export { exchangeRows, iamax, swapRows, symmetricSwap } from "./pivot";
export { addDigitProducts } from "./planes";
export { reflectPanel } from "./reflections";
export { rotateColumns } from "./rotations";
export { leftPanelRound, pairPanelRound } from "./shared-panels";
export {
  solveLower,
  solveLowerTransposed,
  solveTridiagonal,
  solveTridiagonalVector,
  solveUpper,
} from "./solve";
export { eliminate, leftColumn, leftPanel } from "./steps";
