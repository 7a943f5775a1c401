// MathWorks, "MAT-File Format", level 5: what MATLAB's versions 5 to 7 write.
import { allocateStorage, show } from "@ltlt/matrix/internal";
import { countOf, fromCompressed } from "../arrays/compressed";
import {
  columnMajorVariable,
  noteSkipped,
  productOf,
  type Variable,
  type Variables,
  withoutParameters,
} from "../arrays/variables";
import { type Content, failureOf, locating, type Parsing, recovers } from "../content";
import { malformed } from "../errors";
import { checkBytes, checkElements, type ReadOptions } from "../options";
import { ByteReader, viewOf, type Waiting } from "../stream/byte-reader";
import { inflate } from "../stream/inflate";
import type { Values } from "../values";
import { MatElements } from "./mat-elements";

const [ARRAY, COMPRESSED] = [14, 15];
const [CELL, STRUCT, TEXT, SPARSE, SINGLE, LAST_NUMERIC] = [1, 2, 4, 5, 7, 15];
const [LOGICAL, COMPLEX] = [0x200, 0x800];
const DEEPEST = 64;

/** The header's text is free. Its version and byte-order mark hold a zero byte, which no text has. */
export function isMat(head: Uint8Array): boolean {
  const text = String.fromCharCode(...head.subarray(0, 128));
  return text.startsWith("MATLAB 5.0 MAT") || ["\0\x01IM", "\x01\0MI"].includes(text.slice(124));
}

export function* parseMat(input: ByteReader, options: ReadOptions): Parsing {
  let offset = 0;
  function* variables(): Variables {
    const mark = String.fromCharCode(...(yield* input.read(128, "the header")).subarray(126));
    if (mark !== "IM" && mark !== "MI") throw malformed("the header lacks its byte-order mark");
    while (!(yield* input.isAtEnd())) {
      offset = input.offset;
      const [type, length] = yield* readTag(input, mark === "IM");
      if (type !== ARRAY && type !== COMPRESSED)
        throw malformed(`expected an array, got type ${type}`);
      const end = input.offset + length;
      try {
        const read = type === ARRAY ? readArray : readCompressed;
        yield* yield* read(input, length, mark === "IM", options);
      } catch (error) {
        yield failureOf(undefined, error);
        if (!(yield* recovers(new ByteReader(input.slice(end - input.offset, "the variable")))))
          return;
      }
    }
  }
  yield* locating(() => `the variable at offset ${offset}`, withoutParameters(variables()));
}

function* readTag(input: ByteReader, isLittleEndian: boolean): Waiting<number[]> {
  const tag = viewOf(yield* input.read(8, "a tag"));
  return [0, 4].map((at) => tag.getUint32(at, isLittleEndian));
}

function* readArray(
  input: ByteReader,
  length: number,
  isLittleEndian: boolean,
  options: ReadOptions,
): Waiting<Variable[]> {
  checkBytes(options, "it", length);
  const bytes = yield* input.readAtMost(length);
  const elements = new MatElements(bytes, length, isLittleEndian, options);
  const variables = [...variablesIn(elements, undefined, 0)];
  const end = length - elements.excess;
  if (bytes.length < end) throw input.truncated(`${end - bytes.length} bytes of the variable`);
  input.unread(bytes.subarray(end));
  return variables;
}

/** Its checksum is verified before any of it is given out. */
function* readCompressed(
  input: ByteReader,
  packedLength: number,
  isLittleEndian: boolean,
  options: ReadOptions,
): Waiting<Variable[]> {
  const packed = new ByteReader(input.slice(packedLength, "the variable"));
  const unpacked = new ByteReader(inflate(packed, "zlib"), true);
  const [type, length] = yield* readTag(unpacked, isLittleEndian);
  if (type !== ARRAY) throw malformed(`expected an array, got type ${type}`);
  const variables = yield* readArray(unpacked, length, isLittleEndian, options);
  if ((yield* unpacked.isAtEnd()) && (yield* packed.isAtEnd())) return variables;
  throw malformed("the compressed data does not end where its tags say");
}

/** An array itself, or those in its cells or fields. Text, logical masks and objects are skipped. */
function* variablesIn(
  elements: MatElements,
  path: string | undefined,
  depth: number,
): Generator<Variable> {
  if (elements.rest <= 0) return;
  if (depth > DEEPEST) throw malformed(`values are nested over ${DEEPEST} deep`);
  const [flags] = elements.values().data;
  const kind = flags & 0xff;
  if (kind > LAST_NUMERIC) return;
  const extents = [...elements.values().data];
  if (extents.length < 2 || !extents.every((extent) => Number.isInteger(extent) && extent >= 0))
    throw malformed(`expected the sizes of an array, got ${show(extents)}`);
  const ownName = elements.text();
  const name = path ?? ownName;
  // MATLAB keeps the insides of objects in a variable with no name.
  if (name === "") return;

  if (kind === CELL || kind === STRUCT) {
    const fields = kind === STRUCT ? fieldNames(elements) : [""];
    for (let k = 0; elements.rest > 0; k++) {
      const place = 1 + Math.floor(k / fields.length);
      const index = productOf(extents) === 1 ? "" : `(${place})`;
      const step = kind === CELL ? `{${place}}` : `${index}.${fields[k % fields.length]}`;
      yield* elements.nested((inner) => [...variablesIn(inner, name + step, depth + 1)]);
    }
  } else if (kind < SPARSE || flags & LOGICAL) {
    const holds = kind === TEXT ? "text" : flags & LOGICAL ? "logical values" : "objects";
    noteSkipped(name, extents, holds, elements.options);
    if (kind === TEXT) elements.skipText();
  } else if (kind === SPARSE) {
    const shape = [extents[0], extents[1]] as const;
    const matrices = (): Content[] => {
      const [indices, starts] = [elements.values().data, elements.values().data];
      const values = readNumbers(elements, flags);
      return [{ ...fromCompressed({ shape, starts, indices, values }, elements.options), name }];
    };
    yield { name, shape, matrices };
  } else {
    const read = (): Values => {
      const values = readNumbers(elements, flags);
      if (countOf(values) === productOf(extents)) return values;
      throw malformed(
        `${show(name)} has ${countOf(values)} numbers, but the sizes ${show(extents)}`,
      );
    };
    yield columnMajorVariable(name, extents, read, elements.options);
  }
}

function fieldNames(elements: MatElements): string[] {
  const [[length], text] = [elements.values().data, elements.text()];
  const names: string[] = [];
  for (let at = 0; at < text.length && length >= 1; at += length)
    names.push(text.slice(at, at + length).split("\0")[0]);
  return names;
}

/** All real parts come first. Each half may be stored in any type that holds it, whatever the array's class. */
function readNumbers(elements: MatElements, flags: number): Values {
  const { options } = elements;
  const re = elements.values(Boolean(options.exact));
  const im = flags & COMPLEX ? elements.values().data : undefined;
  return joinParts(re, im, (flags & 0xff) === SINGLE, options);
}

export function joinParts(
  re: Values,
  im: Values["data"] | undefined,
  isSingle: boolean,
  options: ReadOptions,
): Values {
  const halves = im ? [re.data, im] : [re.data];
  const [real, complex] = isSingle
    ? (["float32", "complex64"] as const)
    : (["float64", "complex128"] as const);
  const dtype = im ? complex : real;
  if (dtype === re.dtype) return re;
  if (im && im.length !== re.data.length)
    throw malformed("the real and imaginary parts differ in number");
  if (options.exact && im?.some((part) => part !== 0))
    throw malformed("expected integers for exact reading, got complex numbers");
  checkElements(options, "the array", re.data.length, dtype);
  const data = allocateStorage(dtype, re.data.length);
  for (const [part, half] of halves.entries())
    for (let at = 0; at < half.length; at++) data[at * halves.length + part] = half[at];
  return { ...re, dtype, data };
}
