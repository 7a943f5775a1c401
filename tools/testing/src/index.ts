export * from "./cases";
export * from "./layouts";
export * from "./pfaffians";
export * from "./plain";
export * from "./random";
