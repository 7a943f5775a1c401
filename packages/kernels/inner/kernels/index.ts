export { bandFactors } from "./band";
export { copy, loadSkewStrip, scale } from "./copy";
export { gemv, gemvTransposed, ger2, skmv, applyTridiagonal, leftColumn } from "./level2";
export { multiplyPacked } from "./macro-kernel";
export { packLeft, packRight } from "./pack";
export { delayedColumn, pairBatch, pairPanel } from "./pairs";
export { eliminate, iamax, swapRows, symmetricSwap } from "./pivot";
export { solveTridiagonal, solveUpper } from "./solve";
