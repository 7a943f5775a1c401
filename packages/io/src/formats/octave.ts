// What Octave's `save` writes by default: for each variable, lines "# key: value" and then its numbers.
import { show } from "@ltlt/matrix/internal";
import {
  columnMajorVariable,
  productOf,
  type Variable,
  withoutParameters,
} from "../arrays/variables";
import type { Content, Parsing } from "../content";
import { located, malformed } from "../errors";
import { checkDense, checkElements, checkSparse, type ReadOptions } from "../options";
import type { WAIT, Waiting } from "../stream/byte-reader";
import type { LineReader } from "../stream/line-reader";
import { ValueList, type Values } from "../values";
import { CoordinateList, indexIn } from "./entries";

export const OCTAVE_START = /^(?:# Created by Octave.*\s*)?# name: .*\s*# type: /;
const KEY = /^# (name|type|nnz|rows|columns|ndims): (.*)/;
const MATRIX = /^(?:global )?(sparse )?(?:float |u?int\d+ )?(?:complex )?matrix$/;

type Keys = ReadonlyMap<string, string>;

export function* parseOctave(lines: LineReader, options: ReadOptions): Parsing {
  try {
    yield* withoutParameters(variablesIn(lines, options));
  } catch (error) {
    throw located(`line ${lines.number}`, error);
  }
}

function* variablesIn(lines: LineReader, options: ReadOptions): Generator<Variable | typeof WAIT> {
  const keys = new Map<string, string>();
  for (let line = yield* lines.read(); line; line = yield* lines.read()) {
    if (keys.size === 0 && !line.text.trimStart().startsWith("#"))
      throw malformed("there are more entries than declared");
    const [, key, value] = KEY.exec(line.text.trim()) ?? [];
    if (key === "name") keys.clear();
    if (key !== undefined) keys.set(key, value);
    const type = MATRIX.exec(keys.get("type") ?? "");
    if (type === null || (key !== "columns" && key !== "ndims")) continue;
    if (key === "ndims") {
      const extents = (yield* wordsOf(lines, countIn(value))).map(countIn);
      const values = yield* readDense(lines, productOf(extents), 1, options);
      yield columnMajorVariable(
        keys.get("name"),
        extents.length < 2 ? [...extents, 1] : extents,
        () => values,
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
  if (isSparse) {
    const content = {
      name,
      shape,
      ...(yield* readSparse(lines, shape, countIn(keys.get("nnz")), options)),
    };
    return { shape, matrices: () => [content] };
  }
  const values = yield* readDense(lines, productOf(shape), shape[1], options);
  const matrices = (): Content[] => {
    checkDense(options, ...shape, values.dtype);
    return [{ name, shape, arrangement: "row-major", values }];
  };
  return { shape, matrices };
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

function* readDense(
  lines: LineReader,
  count: number,
  perLine: number,
  options: ReadOptions,
): Waiting<Values> {
  checkElements(options, "the array", count, "float64");
  const values = new ValueList(options);
  while (values.length < count) {
    for (const word of yield* wordsOf(lines, perLine)) values.push(word);
  }
  return values.finish();
}

function* readSparse(
  lines: LineReader,
  shape: readonly number[],
  count: number,
  options: ReadOptions,
): Waiting<Pick<Content, "arrangement" | "values">> {
  checkSparse(options, shape, count);
  const [listed, values] = [new CoordinateList(shape), new ValueList(options)];
  while (values.length < count) {
    const words = yield* wordsOf(lines, 3);
    listed.add(words);
    values.push(words[2]);
  }
  return { arrangement: listed.finish(), values: values.finish() };
}
