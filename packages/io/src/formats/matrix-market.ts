import { LtltError } from "@ltlt/matrix";
import { show } from "@ltlt/matrix/internal";
import {
  type Content,
  type Coordinates,
  forEachPosition,
  type Parsing,
  type Symmetry,
} from "../content";
import { badFile, located } from "../errors";
import { checkDense, checkSparse, type ReadOptions } from "../options";
import type { Waiting } from "../stream/byte-reader";
import type { Line, LineReader } from "../stream/line-reader";
import { ValueList } from "../values";
import { CoordinateList, listedBothWays } from "./entries";

// Boisvert, Pozo and Remington, "The Matrix Market Exchange Formats: Initial Design", 1996.

export const BANNER = /^\s*%%?\s?MatrixMarket/i;
const COMMENT = /^\s*%/;
const FIELDS = ["real", "double", "integer", "unsigned-integer", "complex", "pattern"];
const SYMMETRIES: readonly Symmetry[] = ["general", "symmetric", "skew-symmetric", "hermitian"];

interface Header {
  readonly isSparse: boolean;
  readonly field: string;
  readonly symmetry: Symmetry;
  readonly shape: readonly [number, number];
  /** The most entries that may follow. */
  readonly count: number;
}

export function* parseMatrixMarket(lines: LineReader, options: ReadOptions): Parsing {
  const header = yield* readHeader(lines, options);
  const { isSparse, field, symmetry, shape, count } = header;
  const values = new ValueList(options);
  if (!isSparse) values.reserve(count);
  const listed = new CoordinateList(shape);
  const indices = isSparse ? 2 : 0;
  const width = indices + (field === "complex" ? 2 : field === "pattern" ? 0 : 1);

  for (let line = yield* lines.read(COMMENT); line; line = yield* lines.read(COMMENT)) {
    try {
      const words = wordsOf(line);
      if (values.length === count)
        throw unexpected(`expected the end after ${count} entries`, line);
      if (words.length !== width) throw unexpected(`expected ${width} number(s) on a line`, line);
      if (isSparse) listed.add(words);
      if (field === "complex") values.pushComplex(words[indices], words[indices + 1]);
      else values.push(field === "pattern" ? "1" : words[indices]);
      if (field !== "complex" && values.dtype !== "float64")
        throw unexpected("expected a real", line);
      if (
        isSparse &&
        +words[0] === +words[1] &&
        !fitsDiagonal(symmetry, values, values.length - 1)
      ) {
        throw unexpected(`expected ${DIAGONAL[symmetry]} diagonal in a ${symmetry} matrix`, line);
      }
    } catch (error) {
      throw located(`line ${line.number}`, error);
    }
  }

  const end = `line ${lines.number}`;
  // A skew array leaves its diagonal out, though some writers list the zeros.
  const least = !isSparse && symmetry === "skew-symmetric" ? count - shape[0] : count;
  const truncated = (expected: number): LtltError =>
    badFile(
      end,
      `the file ends after ${values.length} entries, but its header calls for ${expected}`,
    );
  if (values.length !== least && values.length !== count) throw truncated(least);
  const triangle = values.length === count ? "lower" : "strict-lower";
  const coordinates = listed.finish();
  const arrangement = isSparse ? coordinates : symmetry === "general" ? "column-major" : triangle;
  const content: Content = { shape, symmetry, arrangement, values: values.finish() };
  if (isSparse && symmetry !== "general") checkOneOfEachPair(coordinates, header, end);
  if (arrangement === "lower") {
    forEachPosition(content, (i, j, at) => {
      if (i !== j || fitsDiagonal(symmetry, values, at)) return;
      throw badFile(
        end,
        `a ${symmetry} matrix needs ${DIAGONAL[symmetry]} diagonal; see row ${i + 1}`,
      );
    });
  }
  yield content;
}

const DIAGONAL: Partial<Record<Symmetry, string>> = {
  "skew-symmetric": "a zero",
  hermitian: "a real",
};

function fitsDiagonal(symmetry: Symmetry, values: ValueList, at: number): boolean {
  if (DIAGONAL[symmetry] === undefined) return true;
  const [re, im = 0] = values.partsAt(at);
  return im === 0 && (symmetry === "hermitian" || re === 0);
}

function* readHeader(lines: LineReader, options: ReadOptions): Waiting<Header> {
  const banner = (yield* lines.read()) as Line;
  const words = banner.text.replace(BANNER, "").trim().toLowerCase().split(/\s+/);
  const choose = <Word extends string>(at: number, choices: readonly Word[]): Word => {
    if (choices.includes(words[at] as Word)) return words[at] as Word;
    const problem = `expected ${choices.join(" or ")} in the banner, got ${show(words[at] ?? "")}`;
    throw badFile(`line ${banner.number}`, problem);
  };
  choose(0, ["matrix"]);
  const isSparse = choose(1, ["array", "coordinate"]) === "coordinate";
  const field = choose(2, isSparse ? FIELDS : FIELDS.slice(0, -1));
  const symmetry = choose(3, SYMMETRIES);

  const line = yield* lines.read(COMMENT);
  if (line === undefined) throw badFile(`line ${lines.number}`, "the file ends before its sizes");
  try {
    const sizes = wordsOf(line);
    if (sizes.length !== (isSparse ? 3 : 2) || !sizes.every((size) => /^\+?\d+$/.test(size))) {
      throw unexpected(`expected "rows columns${isSparse ? " entries" : ""}"`, line);
    }
    const [rows, columns, entries] = sizes.map(Number);
    if (symmetry !== "general" && rows !== columns) {
      throw unexpected(`expected a ${symmetry} matrix to be square`, line);
    }
    if (isSparse) checkSparse(options, [rows, columns], entries);
    else checkDense(options, rows, columns, field === "complex" ? "complex128" : "float64");
    const dense = symmetry === "general" ? rows * columns : (rows * (rows + 1)) / 2;
    return { isSparse, field, symmetry, shape: [rows, columns], count: isSparse ? entries : dense };
  } catch (error) {
    throw located(`line ${line.number}`, error);
  }
}

function wordsOf({ text }: Line): string[] {
  const comment = text.search(/\s%/);
  return (comment < 0 ? text : text.slice(0, comment)).trim().split(/\s+/);
}

function unexpected(expectation: string, line: Line): LtltError {
  return new LtltError("BAD_FILE", `${expectation}, got ${show(line.text.trim())}`);
}

function checkOneOfEachPair(coordinates: Coordinates, header: Header, end: string): void {
  const pair = listedBothWays(coordinates, header.shape[0]);
  if (pair === undefined) return;
  const [i, j] = pair.map((index) => index + 1);
  throw badFile(
    end,
    `the file lists both (${i}, ${j}) and (${j}, ${i}), but "${header.symmetry}" implies one ` +
      'from the other; write "general" in the banner',
  );
}
