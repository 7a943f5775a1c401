// Tables that list one half of a matrix, with the cells of the other blank or left out.
import type { Triangle } from "@ltlt/matrix";
import { show } from "@ltlt/matrix/internal";
import type { Content } from "../content";
import { badFile, located, malformed } from "../errors";
import { checkDense, type ReadOptions } from "../options";
import type { Line } from "../stream/line-reader";
import { type Delimiter, splitCells } from "../text/cells";
import { DecimalMark, looksNumeric } from "../text/decimal-mark";
import { detectDelimiter } from "../text/layout";
import { ValueList } from "../values";

/** The half that the first lines list, if their lengths fall or rise by one. */
export function listedHalf(sample: readonly Line[], options: ReadOptions): Triangle | undefined {
  if (sample.length < 2) return undefined;
  const delimiter = detectDelimiter(sample, options);
  const rows = sample.slice(0, 3).map((line) => entriesOf(line, delimiter, options).entries);
  if (!rows.every((row) => row.length > 0 && looksNumeric(row[0]))) return undefined;
  if (rows.every((row, i) => row.length === rows[0].length - i)) return "upper";
  return rows.every((row, i) => row.length === i + 1) ? "lower" : undefined;
}

function entriesOf(
  { text }: Line,
  delimiter: Delimiter,
  { rowLabels }: ReadOptions,
): { margin: number; entries: string[] } {
  const cells = splitCells(text, delimiter).slice(rowLabels ? 1 : 0);
  const margin = Math.max(
    0,
    cells.findIndex((cell) => cell !== ""),
  );
  return { margin, entries: cells.slice(margin) };
}

export class TriangleTable {
  private rows = 0;
  private first = { margin: 0, length: 0 };
  /** How far the left edge moves from row to row. */
  private slant = 0;
  private isEdgeZero = true;
  private readonly delimiter: Delimiter;
  private readonly values: ValueList;
  private readonly decimalMark: DecimalMark;

  constructor(
    private readonly half: Triangle,
    /** The first lines, all of which are rows. */
    readonly body: readonly Line[],
    private readonly options: ReadOptions,
  ) {
    this.delimiter = detectDelimiter(body, options);
    this.values = new ValueList(options);
    this.decimalMark = new DecimalMark(this.delimiter, options.decimal);
  }

  addRow(line: Line): void {
    const { values, rows } = this;
    const isUpper = this.half === "upper";
    const { margin, entries } = entriesOf(line, this.delimiter, this.options);
    if (rows === 0) this.first = { margin, length: entries.length };
    if (rows === 1 && isUpper && margin > this.first.margin) this.slant = 1;
    try {
      const length = this.first.length + (isUpper ? -rows : rows);
      if (entries.length !== length || margin !== this.first.margin + rows * this.slant)
        throw malformed(
          `expected the ${length} entries of a triangle's row, got ${show(line.text)}`,
        );
      checkDense(this.options, length, length, values.dtype);
      for (const entry of entries) values.push(this.decimalMark.normalize(entry, line.number));
      this.isEdgeZero &&= values.isZeroAt(values.length - (isUpper ? length : 1));
    } catch (error) {
      throw located(`line ${line.number}`, error);
    }
    this.rows++;
  }

  /** The long edge is the diagonal if it is all zeros or starts in the first of the cells, and else lies beside it. */
  finish(end: string): Content {
    const { rows: count, isEdgeZero, half, values } = this;
    this.decimalMark.checkCertain();
    if (half === "upper" && count !== this.first.length)
      throw badFile(end, `the triangle ends after ${count} of ${this.first.length} rows`);
    const startsInCorner = this.slant === 1 && this.first.margin === 0;
    if (isEdgeZero && !startsInCorner && count % 2 === 1)
      throw badFile(
        end,
        `the order is ${count} if the triangle's zeros are the diagonal, and else ${count + 1}; list every entry`,
      );
    const gap = isEdgeZero || startsInCorner ? 0 : 1;
    const [rows, columns] = [new Int32Array(values.length), new Int32Array(values.length)];
    for (let i = 0, at = 0; i < count; i++) {
      const [first, last] = half === "upper" ? [i + gap, count - 1 + gap] : [0, i];
      for (let j = first; j <= last; j++, at++) {
        rows[at] = half === "upper" ? i : i + gap;
        columns[at] = j;
      }
    }
    return {
      shape: [count + gap, count + gap],
      arrangement: { rows, columns },
      values: values.finish(),
    };
  }
}
