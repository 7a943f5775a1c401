// For the other ltlt packages, which pin this one's exact version. Not a stable interface.

export { serveErrand } from "@ltlt/kernels/internal";
export { analyse } from "./analysis/analyse";
export { dissectRegions } from "./analysis/order";
export { invertBranch } from "./factors/inverse";
export { floatingBranch } from "./fronts/floating";
export * from "./index";
export { sparsePfaffian } from "./pfaffian";
export { planesRung, scheduleOf } from "./rungs";
