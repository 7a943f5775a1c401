import { LtltError } from "./error";

/** An element type. Complex values are stored interleaved: re, im, re, im, … */
export type Dtype = "float64" | "float32" | "complex128" | "complex64";

/** A complex number. */
export interface Complex {
  re: number;
  im: number;
}

/** One element: a number, or `{ re, im }` for the complex types. */
export type Scalar<D extends Dtype = Dtype> = D extends "float64" | "float32" ? number : Complex;

/** The typed array that stores elements of type `D`. */
export type Storage<D extends Dtype = Dtype> = D extends "float64" | "complex128"
  ? Float64Array
  : Float32Array;

export interface DtypeTraits {
  /** Its place in `DTYPES`. */
  readonly index: number;
  /** Real numbers per element. */
  readonly parts: 1 | 2;
  /** Bytes per element. */
  readonly bytes: number;
  /** The gap between 1 and the next number. */
  readonly epsilon: number;
  readonly Storage: Float64ArrayConstructor | Float32ArrayConstructor;
}

export const TRAITS: Readonly<Record<Dtype, DtypeTraits>> = {
  float64: { index: 0, parts: 1, bytes: 8, epsilon: 2 ** -52, Storage: Float64Array },
  float32: { index: 1, parts: 1, bytes: 4, epsilon: 2 ** -23, Storage: Float32Array },
  complex128: { index: 2, parts: 2, bytes: 16, epsilon: 2 ** -52, Storage: Float64Array },
  complex64: { index: 3, parts: 2, bytes: 8, epsilon: 2 ** -23, Storage: Float32Array },
};

export const DTYPES: readonly Dtype[] = ["float64", "float32", "complex128", "complex64"];

export function inDoublePrecision(dtype: Dtype): Dtype {
  return TRAITS[dtype].parts === 1 ? "float64" : "complex128";
}

/** `instanceof` fails on arrays from another realm, such as a `vm` context or an iframe. */
export function isStorageOf<D extends Dtype>(dtype: D, data: unknown): data is Storage<D> {
  const { Storage } = TRAITS[dtype];
  if (data instanceof Storage) return true;
  const isForeign = !(data instanceof Object);
  return isForeign && ArrayBuffer.isView(data) && data.constructor.name === Storage.name;
}

/** A zeroed array for `count` elements. */
export function allocateStorage<D extends Dtype>(dtype: D, count: number): Storage<D> {
  const { Storage, parts, bytes } = TRAITS[dtype];
  try {
    return new Storage(count * parts) as Storage<D>;
  } catch {
    const gibibytes = ((count * bytes) / 2 ** 30).toPrecision(3);
    throw new LtltError(
      "TOO_LARGE",
      `cannot allocate ${count} ${dtype} elements (${gibibytes} GiB); use a smaller matrix`,
    );
  }
}

export function isComplexValue(value: unknown): value is Complex {
  if (typeof value !== "object" || value === null) return false;
  const { re, im } = value as Partial<Complex>;
  return typeof re === "number" && typeof im === "number";
}

/** The element at position `at`, counted in elements. */
export function readElement(data: Storage, parts: number, at: number): Scalar {
  return parts === 1 ? data[at] : { re: data[2 * at], im: data[2 * at + 1] };
}

export function writeElement(data: Storage, parts: number, at: number, value: Scalar): void {
  const isReal = typeof value === "number";
  data[parts * at] = isReal ? value : value.re;
  if (parts === 2) data[2 * at + 1] = isReal ? 0 : value.im;
}
