// MathWorks, "MAT-File Format", level 4: for each variable five integers, a name, and its numbers by columns.
import { indicesIn } from "../arrays/compressed";
import {
  decodeElements,
  ELEMENT_TYPES,
  type ElementType,
  HOST_BYTE_ORDER,
} from "../arrays/elements";
import {
  columnMajorVariable,
  noteSkipped,
  type Variable,
  type Variables,
  withoutParameters,
} from "../arrays/variables";
import { type Content, locating, type Parsing } from "../content";
import { malformed } from "../errors";
import { checkElements, checkSparse, type ReadOptions } from "../options";
import { type ByteReader, viewOf } from "../stream/byte-reader";
import { sliceValues, type Values } from "../values";
import { joinParts } from "./mat";

const HEADER_BYTES = 20;
const CODES = ["f8", "f4", "i4", "i2", "u2", "u1"];
const [TEXT, SPARSE] = [1, 2];
const LONGEST_NAME = 4096;

interface Header {
  readonly type: ElementType;
  readonly isSwapped: boolean;
  readonly kind: number;
  readonly extents: readonly [rows: number, columns: number];
  readonly parts: number;
  readonly nameLength: number;
}

/** The first integer has the digits MOPT: the machine's byte order, 0, the precision and the kind. */
function headerOf(bytes: Uint8Array): Header | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  const isLittleEndian = viewOf(bytes).getUint32(0, true) < 1000;
  const [digits, rows, columns, isComplex, nameLength] = [0, 4, 8, 12, 16].map((at) =>
    viewOf(bytes).getUint32(at, isLittleEndian),
  );
  const type = ELEMENT_TYPES.get(CODES[Math.floor(digits / 10) - (isLittleEndian ? 0 : 100)]);
  const kind = digits % 10;
  if (!type || kind > SPARSE || isComplex > 1 || nameLength < 1 || nameLength > LONGEST_NAME)
    return undefined;
  const isSwapped = isLittleEndian !== (HOST_BYTE_ORDER === "<");
  return { type, isSwapped, kind, extents: [rows, columns], parts: 1 + isComplex, nameLength };
}

export function isMat4(head: Uint8Array): boolean {
  return headerOf(head) !== undefined;
}

export function* parseMat4(input: ByteReader, options: ReadOptions): Parsing {
  let offset = 0;
  function* variables(): Variables {
    while (!(yield* input.isAtEnd())) {
      offset = input.offset;
      const header = headerOf(yield* input.read(HEADER_BYTES, "a header"));
      if (header === undefined) throw malformed("expected the header of a variable");
      const { type, isSwapped, kind, extents, parts, nameLength } = header;
      const [name] = new TextDecoder().decode(yield* input.read(nameLength, "a name")).split("\0");
      const count = extents[0] * extents[1];
      checkElements(options, "the array", parts * count, type.dtype);
      const bytes = yield* input.read(parts * count * type.bytes, "the variable");
      /** The real parts from place `start`, and as many imaginary parts after them. */
      const read = (start: number, length: number, isComplex: boolean): Values => {
        const run = (at: number, isExact: boolean): Values =>
          decodeElements(
            bytes.slice(at * type.bytes, (at + length) * type.bytes),
            type,
            isSwapped,
            isExact,
          );
        const im = isComplex ? run(start + length, false).data : undefined;
        return joinParts(run(start, Boolean(options.exact)), im, type.dtype === "float32", options);
      };
      if (kind === TEXT) noteSkipped(name, extents, "text", options);
      else if (kind === SPARSE) yield sparseVariable(name, extents, read, options);
      else yield columnMajorVariable(name, extents, () => read(0, count, parts === 2), options);
    }
  }
  yield* locating(() => `the variable at offset ${offset}`, withoutParameters(variables()));
}

/** Its columns are i, j, the real parts and perhaps the imaginary ones. Its last row has the shape. */
function sparseVariable(
  name: string,
  [length, width]: Header["extents"],
  read: (start: number, length: number, isComplex: boolean) => Values,
  options: ReadOptions,
): Variable {
  if (length < 1 || (width !== 3 && width !== 4))
    throw malformed("expected 3 or 4 columns of sparse entries");
  const count = length - 1;
  const lists = [0, length].map((start) => read(start, length, false).data);
  const shape = [lists[0][count], lists[1][count]] as const;
  const matrices = (): Content[] => {
    indicesIn(shape, "sizes", 2, Number.POSITIVE_INFINITY);
    checkSparse(options, shape, count);
    const [rows, columns] = lists.map((list, axis) =>
      indicesIn(
        list.map((index) => index - 1),
        "indices",
        count,
        shape[axis],
      ),
    );
    const values = sliceValues(read(2 * length, length, width === 4), 0, count);
    return [{ name, shape, arrangement: { rows, columns }, values }];
  };
  return { name, shape, matrices };
}
