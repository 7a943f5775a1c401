// For the other ltlt packages, which pin this one's exact version. Not a stable interface.
export { analyse } from "./analysis/analyse";
export * from "./index";
export { sparsePfaffian } from "./pfaffian";
export { planesRung } from "./rungs";
