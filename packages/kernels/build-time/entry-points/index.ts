export { bandFactors } from "./band";
export { copy, loadSkewStrip, scale } from "./copy";
export {
  addPairs,
  clearIndex,
  combinePair,
  delayedColumn,
  delayedProduct,
  queueHop,
} from "./delayed";
export { extendAdd, frontPanel } from "./fronts";
export { applyTridiagonal, gemv, gemvTransposed, ger2, leftColumn, skmv } from "./level2";
export { multiplyPacked } from "./macro-kernel";
export { packLeft, packRight } from "./pack";
export { pairBatch, pairPanel } from "./pairs";
export { gatherSkew, keepPanel, panelBackward, panelForward, panelInverse } from "./panels";
export { eliminate, iamax, swapRows, symmetricSwap } from "./pivot";
export { solveTridiagonal, solveUpper } from "./solve";
