import type { Dtype } from "@ltlt/matrix";
import { allocateStorage, TRAITS } from "@ltlt/matrix/internal";
import { notAnInteger } from "../text/number";
import type { Values } from "../values";

type Elements = ArrayLike<number | bigint>;

/** A NumPy element type, and the type that it is read as. */
export interface ElementType {
  readonly bytes: number;
  readonly dtype: Dtype;
  readonly view: (buffer: ArrayBufferLike) => Elements;
}

function elementType(
  bytes: number,
  View: new (buffer: ArrayBuffer) => Elements,
  dtype: Dtype = "float64",
): ElementType {
  return { bytes, dtype, view: (buffer) => new View(buffer as ArrayBuffer) };
}

/** By NumPy's type code, without the byte order. */
export const ELEMENT_TYPES: ReadonlyMap<string, ElementType> = new Map([
  ["f2", { bytes: 2, dtype: "float32", view: fromHalves }],
  ["f4", elementType(4, Float32Array, "float32")],
  ["f8", elementType(8, Float64Array)],
  ["c8", elementType(8, Float32Array, "complex64")],
  ["c16", elementType(16, Float64Array, "complex128")],
  ["b1", elementType(1, Uint8Array)],
  ["i1", elementType(1, Int8Array)],
  ["i2", elementType(2, Int16Array)],
  ["i4", elementType(4, Int32Array)],
  ["i8", elementType(8, BigInt64Array)],
  ["u1", elementType(1, Uint8Array)],
  ["u2", elementType(2, Uint16Array)],
  ["u4", elementType(4, Uint32Array)],
  ["u8", elementType(8, BigUint64Array)],
]);

export const HOST_BYTE_ORDER = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "<" : ">";

/** Takes over `bytes`, which must span their buffer. */
export function decodeElements(
  bytes: Uint8Array,
  type: ElementType,
  isSwapped: boolean,
  isExact: boolean,
): Values {
  const { dtype } = type;
  const { parts, Storage } = TRAITS[dtype];
  if (isSwapped) swapBytes(bytes, type.bytes / parts);
  const elements = type.view(bytes.buffer);
  const integers = isExact ? toIntegers(elements, parts) : undefined;
  if (elements instanceof Storage) return { dtype, data: elements, integers };
  const data = allocateStorage(dtype, elements.length);
  for (let at = 0; at < data.length; at++) data[at] = Number(elements[at]);
  return { dtype, data, integers };
}

function swapBytes(bytes: Uint8Array, size: number): void {
  for (let start = 0; start < bytes.length; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

function toIntegers(elements: Elements, parts: number): bigint[] {
  return Array.from({ length: elements.length / parts }, (_, at) => {
    const re = elements[at * parts];
    const im = parts === 2 ? elements[2 * at + 1] : 0;
    if (im !== 0) throw notAnInteger({ re, im });
    if (typeof re === "number" && !Number.isInteger(re)) throw notAnInteger(re);
    return BigInt(re);
  });
}

/** IEEE 754 binary16: a sign, 5 bits of exponent and 10 of fraction. */
function fromHalves(buffer: ArrayBufferLike): Float32Array {
  const halves = new Uint16Array(buffer);
  return new Float32Array(halves).map((bits) => {
    const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
    if (exponent === 31) return fraction === 0 ? sign * Infinity : Number.NaN;
    return sign * (exponent === 0 ? 2 * fraction : 1024 + fraction) * 2 ** (exponent - 25);
  });
}
