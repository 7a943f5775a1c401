export * from "./cases";
export * from "./layouts";
export * from "./models";
export * from "./pfaffians";
export * from "./physics";
export * from "./plain";
export * from "./precise";
export * from "./random";
