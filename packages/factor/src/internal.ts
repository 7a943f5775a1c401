// For the other ltlt packages, which pin this one's exact version. Not a stable interface.
export { bandPfaffian } from "./ladder/band";
export { densePfaffian, generalPfaffian } from "./ladder/dense";
export { METHODS } from "./ladder/dense-problem";
export { trustedInverse } from "./ladder/inverse";
export { stackPfaffians } from "./ladder/stack";
export { invertSkew } from "./ltlt/factor-and-invert";
export { ltlt } from "./ltlt/ltlt";
export { isSmall } from "./pairs/small";
export type { Estimated } from "./scaling/estimate";
export { timesPowerOfTwo } from "./scaling/exponents";
export { Wide } from "./scaling/wide";
