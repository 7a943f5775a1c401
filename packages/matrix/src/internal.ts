// For the other ltlt packages, which pin this one's exact version. Not a stable interface.
export {
  allocateStorage,
  DTYPES,
  inDoublePrecision,
  isComplexValue,
  isStorageOf,
  readElement,
  TRAITS,
  writeElement,
} from "./dtype";
export { show } from "./error";
export { HalfSizes } from "./half-sizes";
export * from "./index";
export { TRIANGLES } from "./input";
export { checkLayout, isList, toStorage } from "./layout";
export { borrowed, isIndex } from "./matrix";
export { isAllFinite, operandOf } from "./operand";
export * from "./options";
export { checkRectangular, rowsOfForeign } from "./rows";
export * from "./scalar";
export {
  checkFinite,
  checkSkew,
  checkSkewOptions,
  checkSquare,
  skewOptionNames,
  skewTolerance,
} from "./skew";
export { type Compressed, forEachStored } from "./sparse/compressed";
export { compressedOf, isSparse, sparseOf } from "./sparse/sparse-skew";
export { mayMeanColumns, namedOrder, type Order } from "./storage-order";
