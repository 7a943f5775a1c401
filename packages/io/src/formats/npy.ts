import { LtltError } from "@ltlt/matrix";
import { show } from "@ltlt/matrix/internal";
import {
  decodeElements,
  ELEMENT_TYPES,
  type ElementType,
  HOST_BYTE_ORDER,
} from "../arrays/elements";
import { productOf } from "../arrays/variables";
import { failureOf, type Parsing } from "../content";
import { located } from "../errors";
import { checkBytes, checkDense, checkElements, type ReadOptions } from "../options";
import { type ByteReader, viewOf, type Waiting } from "../stream/byte-reader";
import type { Values } from "../values";

// The format is defined in the documentation of numpy.lib.format.

export const NPY_MAGIC = "\x93NUMPY";
export const PICKLED = "pickled Python objects are refused; save an array of numbers";
const LONGEST_HEADER = 2 ** 16;
/** Empty matrices take no bytes, so nothing else bounds their number. */
const MOST_EMPTY_MATRICES = 2 ** 16;

export interface NpyHeader {
  /** NumPy's type code without the byte order, or "record" for a structured type. */
  readonly code: string;
  readonly isSwapped: boolean;
  readonly isFortran: boolean;
  readonly shape: readonly number[];
}

/** Repeated calls of numpy.save on one open file put arrays end to end. */
export function* parseNpy(input: ByteReader, options: ReadOptions): Parsing {
  // The writer of a plain stream may wait for an answer before it goes on.
  do
    yield* parseNpyArray(input, yield* readNpyHeader(input), options, undefined, !input.isUnpacked);
  while (!(yield* input.isAtEnd()));
}

export function* readNpyHeader(input: ByteReader): Waiting<NpyHeader> {
  if (!(yield* input.startsWith(NPY_MAGIC))) throw input.error("expected a .npy array");
  const version = (yield* input.read(8, "the header"))[6];
  if (version < 1 || version > 3) throw input.error(`.npy version ${version} is not supported`);
  const size = viewOf(yield* input.read(version === 1 ? 2 : 4, "the header"));
  const length = version === 1 ? size.getUint16(0, true) : size.getUint32(0, true);
  if (length > LONGEST_HEADER) throw input.error(`a header of ${length} bytes is not plausible`);
  const text = new TextDecoder().decode(yield* input.read(length, "the header"));

  const type = /["']descr["']\s*:\s*(?:["']([<>|=]?)([^"']+)["']|\[)/.exec(text);
  const order = /["']fortran_order["']\s*:\s*(True|False)/.exec(text);
  const extents = /["']shape["']\s*:\s*\(([^()]*)\)/.exec(text)?.[1].split(",");
  if (extents?.at(-1)?.trim() === "") extents.pop();
  if (!type || !order || !extents?.every((extent) => /^\d{1,30}L?$/.test(extent.trim()))) {
    throw input.error(`expected descr, fortran_order and shape in the header, got ${show(text)}`);
  }
  const [, byteOrder = "", code = "record"] = type;
  return {
    code,
    isSwapped: /[<>]/.test(byteOrder) && byteOrder !== HOST_BYTE_ORDER,
    isFortran: order[1] === "True",
    shape: extents.map((extent) => Number.parseInt(extent, 10)),
  };
}

export function elementTypeOf(input: ByteReader, { code }: NpyHeader): ElementType {
  const type = ELEMENT_TYPES.get(code);
  if (type !== undefined) return type;
  if (code.startsWith("O")) {
    throw input.error(PICKLED);
  }
  throw input.error(`the element type ${show(code)} is not read; convert to float64 or complex128`);
}

/**
 * The last two axes are a matrix, and any before them a stack. A vector is one column. The last matrix
 * waits for what follows it, such as a checksum, unless `isEager`.
 */
export function* parseNpyArray(
  input: ByteReader,
  header: NpyHeader,
  options: ReadOptions,
  name?: string,
  isEager = false,
): Parsing {
  const type = elementTypeOf(input, header);
  if (header.shape.length === 0) throw input.error("expected a matrix, got a single number");
  const [rows, columns = 1] = header.shape.slice(-2);
  const stack = header.shape.slice(0, -2);
  const count = productOf(stack);
  const size = rows * columns * type.bytes;
  checkDense(options, rows, columns, type.dtype);
  if (size === 0 && count > MOST_EMPTY_MATRICES) {
    throw new LtltError("TOO_LARGE", `the header claims a stack of ${count} empty matrices`);
  }
  // In Fortran order the members of a stack are interleaved, so all of it must be held.
  const isInterleaved = header.isFortran && count > 1;
  if (isInterleaved || input.isUnpacked) checkBytes(options, `a stack of ${count}`, count * size);
  const whole = isInterleaved ? yield* input.read(count * size, "the stack") : undefined;

  const arrangement = header.isFortran ? "column-major" : "row-major";
  const advice =
    stack.length === 1 && stack[0] === rows
      ? `the array of shape (${header.shape.join(", ")}) seems to be a stack along its last axis; save numpy.moveaxis(A, -1, 0)`
      : undefined;
  for (let member = 0; member < count; member++) {
    const start = input.offset;
    const bytes = whole
      ? everyNth(whole, type.bytes, fortranPosition(member, stack), count)
      : yield* input.read(size, count > 1 ? `matrix ${member} of ${count}` : "the matrix");
    if (
      member === count - 1 &&
      (!isEager || (yield* input.peek(0)).length > 0) &&
      !(yield* input.isAtEnd()) &&
      !(yield* input.startsWith(NPY_MAGIC))
    ) {
      throw input.error("the file holds more data than its header calls for");
    }
    let values: Values;
    try {
      values = decodeElements(bytes, type, header.isSwapped, Boolean(options.exact));
    } catch (error) {
      yield failureOf(
        name,
        located(whole ? `matrix ${member}` : `the matrix at offset ${start}`, error),
      );
      continue;
    }
    yield { name, shape: [rows, columns], arrangement, values, advice };
  }
}

/** The undecoded elements of a whole array, of any shape. */
export function* readNpyBytes(
  input: ByteReader,
  header: NpyHeader,
  options: ReadOptions,
): Waiting<Uint8Array> {
  const [type, count] = [elementTypeOf(input, header), productOf(header.shape)];
  checkElements(options, "the array", count, type.dtype);
  return yield* input.read(count * type.bytes, "the array");
}

/** Where the member that C order counts as `member` comes in Fortran order. */
function fortranPosition(member: number, stack: readonly number[]): number {
  let [position, rest] = [0, member];
  for (const extent of stack.toReversed()) {
    position = position * extent + (rest % extent);
    rest = Math.floor(rest / extent);
  }
  return position;
}

function everyNth(bytes: Uint8Array, itemBytes: number, first: number, step: number): Uint8Array {
  const result = new Uint8Array(bytes.length / step);
  for (let to = 0, from = first * itemBytes; to < result.length; from += step * itemBytes) {
    for (let byte = 0; byte < itemBytes; byte++) result[to++] = bytes[from + byte];
  }
  return result;
}
