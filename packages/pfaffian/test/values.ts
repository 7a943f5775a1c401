import { isComplex } from "@ltlt/testing";

/** Element k of a result whose complex numbers are interleaved. */
export const valueAt = (data, k, dtype) =>
  isComplex(dtype) ? { re: data[2 * k], im: data[2 * k + 1] } : data[k];
