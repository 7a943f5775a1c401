// What Octave's `save` writes by default: for each variable, lines "# key: value" and then its numbers.
import { LtltError } from "@ltlt/matrix";
import { show } from "@ltlt/matrix/internal";
import type { Content, Parsing } from "../content";
import { badFile, located } from "../errors";
import { checkDense, checkSparse, type ReadOptions } from "../options";
import type { Waiting } from "../stream/byte-reader";
import type { Line, LineReader } from "../stream/line-reader";
import { ValueList } from "../values";
import { indexIn } from "./entries";

export const OCTAVE_START = /^(?:# Created by Octave.*\s*)?# name: .*\s*# type: /;
const KEY = /^# (name|type|nnz|rows|columns|ndims): (.*)/;
const MATRIX = /^(?:global )?(sparse )?(?:float |u?int\d+ |bool )?(?:complex )?matrix$/;

/** As in a .npz file, scalars and vectors are parameters. A vector counts only if there is no matrix. */
export function* parseOctave(lines: LineReader, options: ReadOptions): Parsing {
  let keys = new Map<string, string>();
  let [vector, hasMatrix]: [Content | undefined, boolean] = [undefined, false];
  for (let line = yield* lines.read(); line; line = yield* lines.read()) {
    const [, key, value] = KEY.exec(line.text.trim()) ?? [];
    if (key === "name") keys = new Map();
    if (key !== undefined) keys.set(key, value);
    const type = MATRIX.exec(keys.get("type") ?? "");
    if (type === null || (key !== "columns" && key !== "ndims")) continue;
    try {
      const read = key === "ndims" ? readByColumns : type[1] ? readSparse : readByRows;
      const content = { ...(yield* read(lines, keys, options)), name: keys.get("name") };
      if (Math.min(...content.shape) === 1 && Math.max(...content.shape) > 1) vector ??= content;
      if (Math.min(...content.shape) < 2) continue;
      hasMatrix = true;
      yield content;
    } catch (error) {
      throw located(`line ${lines.number}`, error);
    }
    const next: Line | undefined = yield* lines.read(/^# (?!name: )/);
    if (next === undefined) break;
    keys = new Map([["name", KEY.exec(next.text)?.[2] ?? ""]]);
    if (!next.text.startsWith("#"))
      throw badFile(`line ${next.number}`, "there are more entries than declared");
  }
  if (vector && !hasMatrix) yield vector;
}

type Keys = ReadonlyMap<string, string>;

function countIn(word: string | undefined): number {
  return indexIn(word ?? "", "size", 0, Number.MAX_SAFE_INTEGER);
}

function* wordsOf(lines: LineReader, count: number): Waiting<string[]> {
  const text = (yield* lines.read())?.text.trim() ?? "";
  const words = text.split(/\s+/);
  if (text !== "" && words.length === count) return words;
  throw new LtltError(
    "BAD_FILE",
    `expected ${count} number(s), ${text ? `got ${show(text)}` : "but the file ends"}`,
  );
}

function* readDense(
  lines: LineReader,
  shape: [number, number],
  perLine: number,
  options: ReadOptions,
): Waiting<Omit<Content, "arrangement">> {
  checkDense(options, ...shape, "float64");
  const values = new ValueList(options);
  while (values.length < shape[0] * shape[1]) {
    for (const word of yield* wordsOf(lines, perLine)) values.push(word);
  }
  return { shape, values: values.finish() };
}

function* readByRows(lines: LineReader, keys: Keys, options: ReadOptions): Waiting<Content> {
  const [rows, columns] = [countIn(keys.get("rows")), countIn(keys.get("columns"))];
  return {
    ...(yield* readDense(lines, [rows, columns], columns, options)),
    arrangement: "row-major",
  };
}

function* readByColumns(lines: LineReader, keys: Keys, options: ReadOptions): Waiting<Content> {
  if (keys.get("ndims") !== "2")
    throw new LtltError("BAD_FILE", "a stack is not read; save its matrices one by one");
  const [rows, columns] = (yield* wordsOf(lines, 2)).map(countIn);
  return { ...(yield* readDense(lines, [rows, columns], 1, options)), arrangement: "column-major" };
}

function* readSparse(lines: LineReader, keys: Keys, options: ReadOptions): Waiting<Content> {
  const [height, width, count] = ["rows", "columns", "nnz"].map((key) => countIn(keys.get(key)));
  checkSparse(options, [height, width], count);
  const values = new ValueList(options);
  const [rows, columns]: number[][] = [[], []];
  while (values.length < count) {
    const [row, column, value] = yield* wordsOf(lines, 3);
    rows.push(indexIn(row, "row", 1, height) - 1);
    columns.push(indexIn(column, "column", 1, width) - 1);
    values.push(value);
  }
  return { shape: [height, width], arrangement: { rows, columns }, values: values.finish() };
}
