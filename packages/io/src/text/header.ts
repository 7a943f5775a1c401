// Headers that look like rows, or like comments.
import type { ReadOptions } from "../options";
import type { Line } from "../stream/line-reader";
import type { ValueList } from "../values";
import { type Delimiter, splitCells } from "./cells";
import { detectDelimiter } from "./layout";

const REAL = String.raw`(?:-0\.0|[+-]?(?:\d+(?:\.\d*[1-9])?(?:e[+-][1-9]\d*)?|NaN|Infinity))`;
/** A cell as `writeMatrix` spells it. */
const WRITTEN = new RegExp(`^${REAL}(?:${REAL}j)?$`);
/** Generous, as the matrix is checked again by whatever takes it. */
const TOLERANCE = 1e-3;

/**
 * Whether the first of n + 1 rows is pandas' header 0…n−1. For integers pandas writes the very bytes that
 * `writeMatrix` once gave for n + 1 rows. Those are a header only over a matrix that is exactly skew, and then with a warning.
 */
export function hasCountingHeader(
  [first, ...rest]: readonly Line[],
  delimiter: Delimiter,
  values: ValueList,
  options: ReadOptions,
): boolean {
  const names = splitCells(first.text, delimiter);
  const n = names.length;
  if (options.header !== undefined || n < 2 || values.length !== n * (n + 1)) return false;
  if (!names.every((name, j) => name === `${j}`)) return false;
  if (options.isSquare || options.triangle !== undefined) return true;
  const isOurs = rest.every(({ text }) => text.split(",").every((cell) => WRITTEN.test(cell)));
  const { lower, upper, sum } = halvesAfterFirstRow(values, n);
  // One triangle alone will do.
  if (!isOurs) return Math.min(lower, upper, sum) <= TOLERANCE * Math.max(lower, upper);
  if (sum > 0 || lower === 0) return false;
  options.onWarning?.("the first row is taken for pandas' header; header: false keeps it");
  return true;
}

function halvesAfterFirstRow(
  values: ValueList,
  n: number,
): Record<"lower" | "upper" | "sum", number> {
  const { data } = values.finish(n);
  const parts = data.length / (n * n);
  let [lower, upper, sum] = [0, 0, 0];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < (i + 1) * parts; j++) {
      const part = j % parts;
      const [x, y] = [data[i * n * parts + j], data[(j - part) * n + i * parts + part]];
      lower = Math.max(lower, Math.abs(x));
      upper = Math.max(upper, Math.abs(y));
      sum = Math.max(sum, Math.abs(x + y));
    }
  }
  return { lower, upper, sum };
}

/** Whether a comment is the header, as `numpy.savetxt` writes it, and the line after it a row. */
export function namesColumns(
  comment: string,
  sample: readonly Line[],
  options: ReadOptions,
): boolean {
  const delimiter = detectDelimiter(sample, options);
  const cellsOf = (text: string): string[] => splitCells(text, delimiter);
  const rows = sample.slice(0, 3).map(({ text }) => cellsOf(text));
  const entry = (i: number, j: number): number =>
    Number.parseFloat(rows[i]?.[j + (options.rowLabels ? 1 : 0)]?.replace("(", ""));
  const startsSkew = (i: number): boolean =>
    entry(i, 0) === 0 && entry(i + 1, 1) === 0 && entry(i, 1) === -entry(i + 1, 0);
  const isAsWide = cellsOf(comment.replace(/^\s*[#%!/]+/, "")).length === rows[0].length;
  return rows[0].length === rows[1]?.length && (startsSkew(0) || (isAsWide && !startsSkew(1)));
}
