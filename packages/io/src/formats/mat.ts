// MathWorks, "MAT-File Format", level 5: what MATLAB's versions 5 to 7 write.
import { allocateStorage, show } from "@ltlt/matrix/internal";
import { countOf, fromCompressed } from "../arrays/compressed";
import {
  columnMajorVariable,
  productOf,
  type Variable,
  withoutParameters,
} from "../arrays/variables";
import type { Content, Parsing } from "../content";
import { located, malformed } from "../errors";
import { checkBytes, checkElements, type ReadOptions } from "../options";
import { ByteReader, viewOf, type WAIT, type Waiting } from "../stream/byte-reader";
import { inflate } from "../stream/inflate";
import type { Values } from "../values";
import { MatElements } from "./mat-elements";

export const MAT_MAGIC = "MATLAB 5.0 MAT";

const [ARRAY, COMPRESSED] = [14, 15];
const [CELL, STRUCT, SPARSE, SINGLE, LAST_NUMERIC] = [1, 2, 5, 7, 15];
const [LOGICAL, COMPLEX] = [0x200, 0x800];
const DEEPEST = 64;

export function* parseMat(input: ByteReader, options: ReadOptions): Parsing {
  let offset = 0;
  function* variables(): Generator<Variable | typeof WAIT> {
    const mark = String.fromCharCode(...(yield* input.read(128, "the header")).subarray(126));
    if (mark !== "IM" && mark !== "MI") throw malformed("the header lacks its byte-order mark");
    while (!(yield* input.isAtEnd())) {
      offset = input.offset;
      const bytes = yield* readArray(input, mark === "IM", options);
      yield* variablesIn(new MatElements(bytes, mark === "IM", options), undefined, 0);
    }
  }
  try {
    yield* withoutParameters(variables());
  } catch (error) {
    throw located(`the variable at offset ${offset}`, error);
  }
}

/** The bytes of one variable, unpacked and with their checksum verified. */
function* readArray(
  input: ByteReader,
  isLittleEndian: boolean,
  options: ReadOptions,
  mayBePacked = true,
): Waiting<Uint8Array> {
  const tag = viewOf(yield* input.read(8, "a tag"));
  const [type, length] = [0, 4].map((at) => tag.getUint32(at, isLittleEndian));
  if (type === ARRAY) {
    checkBytes(options, "it", length);
    return yield* input.read(length, "the variable");
  }
  if (type !== COMPRESSED || !mayBePacked) throw malformed(`expected an array, got type ${type}`);
  const end = input.offset + length;
  const unpacked = new ByteReader(inflate(input, "zlib"), true);
  const bytes = yield* readArray(unpacked, isLittleEndian, options, false);
  if (!(yield* unpacked.isAtEnd()) || input.offset !== end)
    throw malformed("the compressed data does not end where its tags say");
  return bytes;
}

/** An array itself, or those in its cells or fields. Text, logical masks and objects are skipped. */
function* variablesIn(
  elements: MatElements,
  path: string | undefined,
  depth: number,
): Generator<Variable> {
  if (elements.isAtEnd) return;
  if (depth > DEEPEST) throw malformed(`values are nested over ${DEEPEST} deep`);
  const [flags] = elements.values().data;
  const kind = flags & 0xff;
  if (kind > LAST_NUMERIC || flags & LOGICAL) return;
  const extents = [...elements.values().data];
  if (extents.length < 2 || !extents.every((extent) => Number.isInteger(extent) && extent >= 0))
    throw malformed(`expected the sizes of an array, got ${show(extents)}`);
  const ownName = elements.text();
  const name = path ?? ownName;
  // MATLAB keeps the insides of objects in a variable with no name.
  if (name === "") return;

  if (kind === CELL || kind === STRUCT) {
    const fields = kind === STRUCT ? fieldNames(elements) : [""];
    for (let k = 0; !elements.isAtEnd; k++) {
      const place = 1 + Math.floor(k / fields.length);
      const index = productOf(extents) === 1 ? "" : `(${place})`;
      const step = kind === CELL ? `{${place}}` : `${index}.${fields[k % fields.length]}`;
      yield* variablesIn(elements.nested(), name + step, depth + 1);
    }
  } else if (kind === SPARSE) {
    const shape = [extents[0], extents[1]] as const;
    const matrices = (): Content[] => {
      const [indices, starts] = [elements.values().data, elements.values().data];
      const values = readNumbers(elements, flags);
      return [{ ...fromCompressed({ shape, starts, indices, values }, elements.options), name }];
    };
    yield { shape, matrices };
  } else if (kind > SPARSE) {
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
  const halves = flags & COMPLEX ? [re.data, elements.values().data] : [re.data];
  const isSingle = (flags & 0xff) === SINGLE;
  const [real, complex] = isSingle
    ? (["float32", "complex64"] as const)
    : (["float64", "complex128"] as const);
  const dtype = flags & COMPLEX ? complex : real;
  if (dtype === re.dtype) return re;
  if (halves[1] && halves[1].length !== re.data.length)
    throw malformed("the real and imaginary parts differ in number");
  if (options.exact && halves[1]?.some((im) => im !== 0))
    throw malformed("expected integers for exact reading, got complex numbers");
  checkElements(options, "the array", re.data.length, dtype);
  const data = allocateStorage(dtype, re.data.length);
  for (const [part, half] of halves.entries())
    for (let at = 0; at < half.length; at++) data[at * halves.length + part] = half[at];
  return { ...re, dtype, data };
}
