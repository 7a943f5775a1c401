// For the command, which pins this package's exact version. Not a stable interface.
export { fromCompressed } from "./arrays/compressed";
export { decodeElements, ELEMENT_TYPES } from "./arrays/elements";
export {
  noteSkipped,
  productOf,
  type Variable,
  type Variables,
  withoutParameters,
} from "./arrays/variables";
export {
  type Content,
  type Failure,
  failureOf,
  type Parsing,
  recovers,
  transposed,
} from "./content";
export { located, malformed } from "./errors";
export { parseAnyFormat } from "./formats/detect";
export { isMat } from "./formats/mat";
export {
  elementTypeOf,
  NPY_MAGIC,
  type NpyHeader,
  parseNpyArray,
  readNpyBytes,
  readNpyHeader,
} from "./formats/npy";
export * from "./index";
export { checkSparse } from "./options";
export { type Found, orThrow, readWith } from "./read";
export { adviceOn, contentOf, storedMatrix } from "./stored-matrix";
export { ByteReader, type Pull, viewOf, WAIT, type Waiting } from "./stream/byte-reader";
export type { Values } from "./values";
