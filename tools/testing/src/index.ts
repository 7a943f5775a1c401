export * from "./cases";
export * from "./layouts";
export * from "./models";
export * from "./pfaffians";
export * from "./physics";
export * from "./plain";
export { preciseLogPfaffian, relativeErrorOf } from "./precise";
export * from "./precise-inverse";
export * from "./random";
