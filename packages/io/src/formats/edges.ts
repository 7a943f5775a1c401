import { show } from "@ltlt/matrix/internal";
import type { Parsing } from "../content";
import { badFile, located, malformed } from "../errors";
import { checkSparse, MAX_SPARSE_ORDER, type ReadOptions } from "../options";
import type { Line, LineReader } from "../stream/line-reader";
import { splitCells } from "../text/cells";
import { DecimalMark } from "../text/decimal-mark";
import { detectDelimiter, detectLayout, type Layout } from "../text/layout";
import { IGNORED, readSample } from "../text/sample";
import { ValueList } from "../values";
import { indexIn, listedBothWays } from "./entries";

const COMMENT = new RegExp(`^\\s*%|${IGNORED.source}`);
/** A line that starts with a vertex, or ends in a weight, is no title, however damaged. */
const MAY_BE_EDGE = /^[\s"]*[+-]?\d[\d.e+]*[\s,;|"]|^\s*(?:[^\s,;|]+[\s,;|]+){2}[+-]?\.?\d/;
/** Sizes, as in "6 6 15" or "6 15". */
const SIZES = /^\s*(?:(\d+)\s+\1\s+[1-9]\d*|\d+(?:\s+\d+)?)\s*$/;
const OTHER_ORDER =
  /^\W*(?:(?:target|to|dst)\b|(?:\w+\W+)?(?:w|weights?|values?)\W+\w+(?:\W+\w+)?\W*$)/i;
/** In the dictionary of attributes that networkx writes. */
const WEIGHT = /['"]weight['"]\s*:\s*(?:[\w.]*\(([^()]*)\)|([^,}]*))/;

/** Lines `i j w`, for A[i][j] = w = −A[j][i]. Vertices count from 0 if a 0 occurs, and else from 1. */
export function* parseEdges(lines: LineReader, options: ReadOptions): Parsing {
  const startsWithEdge = (_: string, [{ text }]: readonly Line[]): boolean =>
    MAY_BE_EDGE.test(text) && !SIZES.test(text);
  const sample = (yield* readSample(lines, COMMENT, startsWithEdge, options)).map(withPlainWeight);
  if (sample.length === 0 && options.order === undefined) return;
  const layout = layoutOf(sample, options);
  const decimalMark = new DecimalMark(layout.delimiter, options.decimal);
  const values = new ValueList(options);
  const [from, to]: number[][] = [[], []];
  let [first, last] = [1, 0];
  const add = (line: Line): void => {
    try {
      const cells = cellsOf(line, layout);
      for (let at = 0; at < 3; at++) cells[at] = decimalMark.normalize(cells[at], line.number);
      const [i, j] = [0, 1].map((at) => indexIn(cells[at], "vertex", 0, MAX_SPARSE_ORDER - 1));
      [first, last] = [Math.min(first, i, j), Math.max(last, i, j)];
      if (options.order !== undefined && last - first >= options.order)
        throw malformed(
          `counted from ${first}, vertex ${last} is past the order, ${options.order}`,
        );
      checkSparse(options, [last, last], from.push(i));
      to.push(j);
      values.push(cells[2]);
      if (i === j && !values.isZeroAt(values.length - 1))
        throw malformed(`the edge joins vertex ${i} to itself`);
    } catch (error) {
      throw located(`line ${line.number}`, error);
    }
  };
  sample.slice(layout.preamble).forEach(add);
  for (let line = yield* lines.read(COMMENT); line; line = yield* lines.read(COMMENT))
    add(withPlainWeight(line));
  decimalMark.checkCertain();

  const order = options.order ?? last + 1 - first;
  checkSparse(options, [order, order], from.length);
  const [rows, columns] = [from, to].map((list) =>
    Int32Array.from(list, (vertex) => vertex - first),
  );
  const pair = listedBothWays({ rows, columns }, order)?.map((vertex) => vertex + first);
  if (pair !== undefined) {
    throw badFile(
      `line ${lines.number}`,
      `the edge between ${pair.join(" and ")} is listed both ways; keep one`,
    );
  }
  yield {
    shape: [order, order],
    symmetry: "skew-symmetric",
    arrangement: { rows, columns },
    values: values.finish(),
  };
}

/** To networkx, an edge with no attributes weighs 1. */
function withPlainWeight(line: Line): Line {
  const { text, number } = line;
  const start = text.indexOf("{");
  if (start < 0 || !text.trimEnd().endsWith("}")) return line;
  const [, inCall, bare] = WEIGHT.exec(text) ?? [];
  const weight = text.slice(start).trim() === "{}" ? "1" : (inCall ?? bare);
  return weight === undefined ? line : { number, text: text.slice(0, start) + weight };
}

function layoutOf(sample: readonly Line[], options: ReadOptions): Layout {
  if (sample.length === 0) return { delimiter: " ", preamble: 0, margin: 0 };
  const layout = detectLayout(sample, options);
  const captions = sample.slice(0, layout.preamble);
  const edge = captions.findIndex(({ text }) => MAY_BE_EDGE.test(text));
  const header = captions.at(-1);
  if (edge >= 0 && !(layout.labels && sample[edge] === header))
    return { ...layout, preamble: edge };
  if (header && OTHER_ORDER.test(header.text)) {
    const problem = `expected the columns in the order i, j, w, got ${show(header.text)}`;
    throw badFile(`line ${header.number}`, problem);
  }
  // pandas' header for columns with no names, unless the other lines go with it as an edge.
  const mayBeHeader =
    /^0\W1\W2$/.test(sample[0].text) &&
    sample.slice(1).some(({ text }) => /^(?:0\W1|1\W0)\W|\.\d+$/.test(text));
  if (mayBeHeader && options.header !== false)
    options.onWarning?.(
      `${show(sample[0].text)} is read as an edge; remove it if it is a header, or else pass --no-header`,
    );
  return layout;
}

function cellsOf(line: Line, { delimiter, margin, labels }: Layout): string[] {
  const all = splitCells(line.text, delimiter);
  const first = margin + (labels === undefined ? 0 : 1);
  if (all.length === 3 && first === 0) return all;
  if (all.length === first + 3 && !all.slice(0, margin).some(Boolean)) return all.slice(first);
  // Lists that were joined may each have their own delimiter.
  const own = labels === undefined ? splitCells(line.text, detectDelimiter([line], {})) : [];
  if (own.length === 3) return own;
  throw malformed(`expected "i j w", got ${show(line.text)}`);
}
