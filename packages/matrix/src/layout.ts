import { allocateStorage, DTYPES, type Dtype, isStorageOf, type Storage, TRAITS } from "./dtype";
import { type ErrorPlace, LtltError, show } from "./error";
import { checkChoice } from "./options";
import { namedOrder } from "./storage-order";

/** Elements in a flat array, for any number of dimensions. */
export interface LayoutInput {
  readonly data: ArrayLike<unknown>;
  readonly shape: readonly number[];
  readonly stride?: readonly number[];
  readonly offset?: number;
  readonly dtype?: string;
  readonly strides?: readonly number[] | null;
}

/** Element (i, j, …) is at offset + i·stride[0] + j·stride[1] + …, and inside the data. */
export interface Layout {
  readonly shape: readonly number[];
  readonly stride: readonly number[];
  readonly offset: number;
  readonly dtype: Dtype;
}

/** What ndarray, stdlib and npyjs call real data that is none of our types. */
const OTHER_REALS = /^(?:array|generic|buffer|(?:big)?u?int\d+(?:c|_clamped)?|[<|]?[iuf]\d)$/;

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Fills in the defaults (row-major, offset 0) and proves that every element is in bounds. */
export function checkLayout(input: LayoutInput, dimensions: number): Layout {
  const { data, shape, offset = 0 } = input;
  if (!isList(data)) {
    throw new LtltError("SHAPE", `expected data to be an array or typed array, got ${show(data)}`);
  }
  const dtype = dtypeOf(input);
  checkIntegers("shape", shape, dimensions, 0);
  const stride = input.stride ?? declaredStride(input, dtype);
  checkIntegers("stride", stride, dimensions, Number.MIN_SAFE_INTEGER);
  if (!Number.isSafeInteger(offset) || offset < 0) {
    throw new LtltError("SHAPE", `expected offset to be an integer from 0, got ${show(offset)}`);
  }

  let count = 1;
  let first = offset;
  let last = offset;
  for (let axis = 0; axis < dimensions; axis++) {
    const reach = (shape[axis] - 1) * stride[axis];
    count *= shape[axis];
    if (reach < 0) first += reach;
    else last += reach;
  }
  const { parts } = TRAITS[dtype];
  const isPacked = input.stride === undefined && !input.strides && input.offset === undefined;
  if (isPacked && data.length !== count * parts) {
    const hint = data.length === 2 * count ? "; give a complex dtype for interleaved values" : "";
    throw new LtltError(
      "SHAPE",
      `shape ${show(shape)} of ${dtype} needs ${count * parts} numbers, got ${data.length}${hint}`,
    );
  }
  if (count > 0 && (first < 0 || (last + 1) * parts > data.length)) {
    throw new LtltError(
      "SHAPE",
      `shape ${show(shape)}, stride ${show(stride)} and offset ${offset} reach elements ` +
        `${first} to ${last}, but the data holds ${Math.floor(data.length / parts)}`,
    );
  }
  return { shape, stride, offset, dtype };
}

function dtypeOf({ data, dtype }: LayoutInput): Dtype {
  if (dtype !== undefined && (DTYPES.includes(dtype as Dtype) || !OTHER_REALS.test(dtype))) {
    checkChoice("dtype", dtype, DTYPES);
    return dtype as Dtype;
  }
  return isStorageOf("float32", data) ? "float32" : "float64";
}

/** `data` itself when it is the typed array of `dtype`, else a converted copy. */
export function toStorage(data: ArrayLike<unknown>, dtype: Dtype): Storage {
  if (isStorageOf(dtype, data)) return data;
  const storage = allocateStorage(dtype, Math.ceil(data.length / TRAITS[dtype].parts));
  for (let at = 0; at < data.length; at++) {
    const value = data[at];
    if (typeof value !== "number") throw notANumber(`data[${at}]`, value);
    storage[at] = value;
  }
  return storage;
}

export function notANumber(name: string, value: unknown, place?: ErrorPlace): LtltError {
  const hint = typeof value === "bigint" ? "; convert it with Number, or use pfaffianExact" : "";
  return new LtltError(
    "NOT_FINITE",
    `expected a number at ${name}, got ${show(value)}${hint}`,
    place,
  );
}

/** By the layout keys of other libraries. */
function declaredStride(input: LayoutInput, dtype: Dtype): readonly number[] {
  const { data, shape, strides } = input;
  if (strides) {
    checkIntegers("strides", strides, shape.length, Number.MIN_SAFE_INTEGER);
    // stdlib counts elements, and NumPy bytes, which as elements would reach past the data.
    const { bytes, parts } = TRAITS[dtype];
    const span = strides.reduce((sum, step, axis) => sum + Math.abs(step) * (shape[axis] - 1), 1);
    const isInBytes = span * parts > data.length && strides.every((step) => step % bytes === 0);
    return isInBytes ? strides.map((step) => step / bytes) : strides;
  }
  return namedOrder(input) === "column-major"
    ? rowMajorStride(shape.toReversed()).reverse()
    : rowMajorStride(shape);
}

function rowMajorStride(shape: readonly number[]): number[] {
  const stride = shape.map(() => 1);
  for (let axis = shape.length - 1; axis > 0; axis--) stride[axis - 1] = stride[axis] * shape[axis];
  return stride;
}

function checkIntegers(name: string, list: unknown, length: number, least: number): void {
  let isValid = Array.isArray(list) && list.length === length;
  for (let axis = 0; isValid && axis < length; axis++) {
    const item = (list as number[])[axis];
    isValid = Number.isSafeInteger(item) && item >= least;
  }
  if (isValid) return;
  const range = least === 0 ? " from 0" : "";
  throw new LtltError(
    "SHAPE",
    `expected ${name} to be ${length} integers${range}, got ${show(list)}`,
  );
}
