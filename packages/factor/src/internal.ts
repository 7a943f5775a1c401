// For the other ltlt packages, which pin this one's exact version. Not a stable interface.
export { reflectColumns } from "./householder";
export { invertSkew, ltlt } from "./ltlt";
