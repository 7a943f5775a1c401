export { bandFactors } from "./band";
export { copy, loadSkewStrip, scale } from "./copy";
export { delayedColumn, delayedProduct } from "./delayed";
export { applyTridiagonal, gemv, gemvTransposed, ger2, leftColumn, skmv } from "./level2";
export { multiplyPacked } from "./macro-kernel";
export { packLeft, packRight } from "./pack";
export { pairBatch, pairPanel } from "./pairs";
export { eliminate, iamax, swapRows, symmetricSwap } from "./pivot";
export { solveTridiagonal, solveUpper } from "./solve";
