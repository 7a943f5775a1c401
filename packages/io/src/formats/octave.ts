// What Octave's `save` writes by default: for each variable, lines "# key: value" and then its numbers.
import { show } from "@ltlt/matrix/internal";
import {
  columnMajorVariable,
  noteSkipped,
  productOf,
  type Variable,
  type Variables,
  withoutParameters,
} from "../arrays/variables";
import { type Content, locating, type Parsing } from "../content";
import { located, malformed } from "../errors";
import { checkDense, checkElements, checkSparse, type ReadOptions } from "../options";
import type { Waiting } from "../stream/byte-reader";
import type { LineReader } from "../stream/line-reader";
import { ValueList, type Values } from "../values";
import { CoordinateList, indexIn } from "./entries";

export const OCTAVE_START = /^(?:[#%].*\n\s*)*?# name: .*\s*# type: /;
const KEY = /^# (name|type|nnz|rows|columns|ndims|size|elements|length): (.*)/;
const MATRIX = /^(?:global )?(sparse )?(?:float |u?int\d+ )?(?:complex )?matrix$/;

/** The key that ends the sizes of an array that is not read. */
const SKIPPED = /^(?:columns|ndims|size) .* matrix$|^length .*string$/;

type Keys = ReadonlyMap<string, string>;

export function* parseOctave(lines: LineReader, options: ReadOptions): Parsing {
  yield* locating(() => `line ${lines.number}`, withoutParameters(variablesIn(lines, options)));
}

function* variablesIn(lines: LineReader, options: ReadOptions): Variables {
  const keys = new Map<string, string>();
  for (let line = yield* lines.read(); line; line = yield* lines.read()) {
    if (keys.size === 0 && !line.text.trimStart().startsWith("#"))
      throw malformed("there are more entries than declared");
    const [, key, value] = KEY.exec(line.text.trim()) ?? [];
    if (key === "name") keys.clear();
    if (key !== undefined) keys.set(key, value);
    const type = MATRIX.exec(keys.get("type") ?? "");
    if (type === null && SKIPPED.test(`${key} ${keys.get("type")}`)) {
      const rows = keys.get("rows") ?? keys.get("elements") ?? value;
      noteSkipped(keys.get("name"), [+rows, +value], `a ${keys.get("type")}`, options);
      keys.delete("type");
    }
    if (type === null || (key !== "columns" && key !== "ndims")) continue;
    if (key === "ndims") {
      const extents = (yield* wordsOf(lines, countIn(value))).map(countIn);
      const read = yield* readNumbers(lines, productOf(extents), 1, options);
      yield columnMajorVariable(
        keys.get("name"),
        extents.length < 2 ? [...extents, 1] : extents,
        read,
        options,
      );
    } else yield yield* readMatrix(lines, keys, type[1] !== undefined, options);
    keys.clear();
  }
}

function* readMatrix(
  lines: LineReader,
  keys: Keys,
  isSparse: boolean,
  options: ReadOptions,
): Waiting<Variable> {
  const shape = [countIn(keys.get("rows")), countIn(keys.get("columns"))] as const;
  const name = keys.get("name");
  const listed = isSparse ? new CoordinateList(shape) : undefined;
  const count = isSparse ? countIn(keys.get("nnz")) : productOf(shape);
  if (isSparse) checkSparse(options, shape, count);
  const read = yield* readNumbers(lines, count, isSparse ? 3 : shape[1], options, listed);
  const matrices = (): Content[] => {
    const values = read();
    if (!isSparse) checkDense(options, ...shape, values.dtype);
    return [{ name, shape, arrangement: listed?.finish() ?? "row-major", values }];
  };
  return { name, shape, matrices };
}

function countIn(word: string | undefined): number {
  return indexIn(word ?? "", "size", 0, Number.MAX_SAFE_INTEGER);
}

function* wordsOf(lines: LineReader, count: number): Waiting<string[]> {
  const text = (yield* lines.read())?.text.trim() ?? "";
  const words = text.split(/\s+/);
  if (text !== "" && words.length === count) return words;
  throw malformed(
    `expected ${count} number(s), ${text ? `got ${show(text)}` : "but the file ends"}`,
  );
}

/** A bad number matters only if the variable is wanted. With `listed`, each line starts with two indices. */
function* readNumbers(
  lines: LineReader,
  count: number,
  perLine: number,
  options: ReadOptions,
  listed?: CoordinateList,
): Waiting<() => Values> {
  checkElements(options, "the array", count, "float64");
  const values = new ValueList(options);
  let failure: unknown;
  for (let done = 0; done < count; done += listed ? 1 : perLine) {
    const words = yield* wordsOf(lines, perLine);
    try {
      listed?.add(words.splice(0, 2));
      for (const word of failure ? [] : words) values.push(word.replace(/NA\b/g, "nan"));
    } catch (error) {
      failure ??= located(`line ${lines.number}`, error);
    }
  }
  return () => {
    if (failure) throw failure;
    return values.finish();
  };
}
