// For the command's HDF5 reader, which pins this package's exact version. Not a stable interface.
export { fromCompressed } from "./arrays/compressed";
export { decodeElements, ELEMENT_TYPES } from "./arrays/elements";
export { productOf, type Variable, withoutParameters } from "./arrays/variables";
export { type Content, transposed } from "./content";
export { located, malformed } from "./errors";
export { elementTypeOf, type NpyHeader, parseNpyArray, readNpyBytes } from "./formats/npy";
export * from "./index";
export { adviceOn, storedMatrix } from "./stored-matrix";
export { ByteReader, WAIT } from "./stream/byte-reader";
export type { Values } from "./values";
