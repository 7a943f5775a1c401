import { show } from "@ltlt/matrix/internal";
import type { Parsing } from "../content";
import { badFile, located, malformed } from "../errors";
import { checkSparse, MAX_SPARSE_ORDER, type ReadOptions } from "../options";
import type { LineReader } from "../stream/line-reader";
import { splitCells } from "../text/cells";
import { ValueList } from "../values";
import { indexIn, listedBothWays } from "./entries";

const COMMENT = /^\s*(?:[#%!]|\/\/)/;

/** Lines `i j w`, for A[i][j] = w = −A[j][i]. Vertices count from 0 if a 0 occurs, and else from 1. */
export function* parseEdges(lines: LineReader, options: ReadOptions): Parsing {
  if (options.header) yield* lines.read(COMMENT);
  const values = new ValueList(options);
  const [from, to]: number[][] = [[], []];
  let [first, last] = [1, 0];
  for (let line = yield* lines.read(COMMENT); line; line = yield* lines.read(COMMENT)) {
    try {
      const cells = splitCells(line.text, /^\s*[^\s,]+\s*,/.test(line.text) ? "," : " ");
      if (cells.length !== 3) throw malformed(`expected "i j w", got ${show(line.text)}`);
      const [i, j] = [0, 1].map((at) => indexIn(cells[at], "vertex", 0, MAX_SPARSE_ORDER - 1));
      if (i === j) throw malformed(`the edge joins vertex ${i} to itself`);
      [first, last] = [Math.min(first, i, j), Math.max(last, i, j)];
      checkSparse(options, [last, last], from.push(i));
      to.push(j);
      values.push(cells[2]);
    } catch (error) {
      throw located(`line ${line.number}`, error);
    }
  }
  if (from.length === 0) return;

  const order = last + 1 - first;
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
