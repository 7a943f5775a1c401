// For the other ltlt packages, which pin this one's exact version. Not a stable interface.
export { invertSkew } from "./invert-skew";
export { ltlt } from "./ltlt";
export { reflectColumns } from "./reflections";
