// For the other ltlt packages, which pin this one's exact version. Not a stable interface.

export { bandPfaffian } from "./ladder/band";
export { densePfaffian, finishPfaffian } from "./ladder/dense";
export { METHODS } from "./ladder/methods";
export { stackPfaffians } from "./ladder/stack";
export { invertSkew } from "./ltlt/factor-and-invert";
export { ltlt } from "./ltlt/ltlt";
export { reflectColumns } from "./orthogonal/reduction";
export { isSmall } from "./pairs/small";
export { timesPowerOfTwo } from "./scaling/exponents";
export { hasOrdinaryScale, ordinaryProduct } from "./scaling/ordinary";
export { Wide } from "./scaling/wide";
