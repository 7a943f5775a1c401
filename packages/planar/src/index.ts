export type { Backend, ErrorCode, InstructionSet, Settings } from "@ltlt/pfaffian";
export { backend, configure, LtltError } from "@ltlt/pfaffian";
export { DimerModel } from "./dimer-model";
export { IsingModel } from "./ising-model";
export { PlanarGraph } from "./planar-graph";
