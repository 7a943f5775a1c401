import type { LtltError, Triangle } from "@ltlt/matrix";
import { show } from "@ltlt/matrix/internal";
import type { Content, Parsing } from "../content";
import { badFile, located, malformed } from "../errors";
import { checkDense, type ReadOptions } from "../options";
import type { Line, LineReader } from "../stream/line-reader";
import { plainNumbers, splitCells } from "../text/cells";
import { DecimalMark, looksNumeric } from "../text/decimal-mark";
import { hasCountingHeader, namesColumns } from "../text/header";
import { detectLayout, type Layout } from "../text/layout";
import { IGNORED, readSample, SAMPLE } from "../text/sample";
import { ValueList } from "../values";
import { BANNER } from "./matrix-market";
import { listedHalf, TriangleTable } from "./triangle";

const OTHER_HALF = { lower: "upper", upper: "lower" } as const;

const SUMMARY = /^(?:(?:grand )?totals?|sum|average|mean):?$/i;

/** Rows of numbers as text: CSV and its relatives. */
export function* parseTable(lines: LineReader, options: ReadOptions): Parsing {
  const sample = yield* readSample(
    lines,
    IGNORED,
    (...given) => namesColumns(...given, options),
    options,
  );
  const banner = sample.find(({ text }) => BANNER.test(text));
  if (banner)
    throw badFile(`line ${banner.number}`, "the Matrix Market banner must be the first line");
  if (sample.length === 0) return;
  const half = listedHalf(sample, options);
  const named = half && (options.transpose ? OTHER_HALF[half] : half);
  const table =
    half && options.triangle
      ? new TriangleTable(half, sample, options)
      : new Table(sample, named, options);
  for (const line of table.body) table.addRow(line);
  for (let line = yield* lines.read(IGNORED); line; line = yield* lines.read(IGNORED)) {
    table.addRow(line);
  }
  const content = table.finish(`line ${lines.number}`);
  if (content.shape[1] > 0) yield content;
}

class Table {
  private rows = 0;
  private columns = 0;
  private firstLine = 0;
  private readonly layout: Layout;
  /** The sample's lines from the first row on. */
  readonly body: readonly Line[];
  private readonly values: ValueList;
  private readonly decimalMark: DecimalMark;
  private mayBePlain: boolean;

  /** `half` is the option under which the sample would be read as a triangle. */
  constructor(
    sample: readonly Line[],
    private readonly half: Triangle | undefined,
    private readonly options: ReadOptions,
  ) {
    const layout = detectLayout(sample, options);
    this.layout = layout;
    this.body = sample.slice(layout.preamble);
    this.mayBePlain = !options.exact && layout.margin === 0 && layout.labels === undefined;
    this.values = new ValueList(options);
    this.decimalMark = new DecimalMark(layout.delimiter, options.decimal);
  }

  addRow(line: Line): void {
    const { delimiter, margin, labels } = this.layout;
    const first = margin + (labels === undefined ? 0 : 1);
    let column: number | undefined;
    try {
      if (!this.addPlainRow(line)) {
        const cells = splitCells(line.text, delimiter);
        this.checkRow(line, cells, first);
        for (column = first; column < cells.length; column++) {
          this.values.push(this.decimalMark.normalize(cells[column], line.number));
        }
      }
      column = undefined;
      checkDense(this.options, this.rows, this.columns, this.values.dtype);
    } catch (error) {
      const place = `line ${line.number}${column === undefined ? "" : `, column ${column + 1}`}`;
      if (this.half === undefined || (error as LtltError).code !== "BAD_FILE")
        throw located(place, error);
      const advice = `if one half is listed alone, set triangle to "${this.half}" (--triangle ${this.half})`;
      throw badFile(place, `${(error as Error).message}; ${advice}`);
    }
  }

  finish(end: string): Content {
    const { rows, columns, values, layout, options } = this;
    this.decimalMark.checkCertain();
    if (layout.statedRows !== undefined && layout.statedRows !== rows)
      throw badFile(end, `the file states ${layout.statedRows} rows, but has ${rows}`);
    const hasHeader = rows === columns + 1 && this.hasZeroDiagonalFrom(columns);
    const hasLabels = columns === rows + 1 && this.hasZeroDiagonalFrom(1);
    const skipped =
      hasHeader && hasCountingHeader(this.body, layout.delimiter, values, options) ? 1 : 0;
    let advice: string | undefined;
    if (hasHeader && !options.header) advice = "if the first row is a header, pass --header";
    if (hasLabels && !options.rowLabels)
      advice = "if the first column holds labels, pass --row-labels";
    const shape = [rows - skipped, columns] as const;
    return { shape, arrangement: "row-major", values: values.finish(skipped * columns), advice };
  }

  private hasZeroDiagonalFrom(first: number): boolean {
    const { rows, columns, values } = this;
    for (let k = 0; k < Math.min(rows, columns); k++) {
      if (!values.isZeroAt(first + k * (columns + 1))) return false;
    }
    return Math.min(rows, columns) > 1;
  }

  /** The first row is at fault if the others in the sample agree with each other. */
  private checkFirstRow(length: number, first: number): void {
    const lengthOf = ({ text }: Line): number =>
      splitCells(text, this.layout.delimiter).length - first;
    const others = this.body.slice(1);
    if (others.length < 2) return;
    const usual = lengthOf(others[0]);
    if (usual === length || others.some((line) => lengthOf(line) !== usual)) return;
    const isRestSquare =
      others.length === usual || (others.length < usual - 1 && others.length >= SAMPLE.lines / 2);
    const hint =
      isRestSquare && !this.options.header
        ? "; if it is a header, set the option header (--header)"
        : "";
    throw malformed(`expected ${usual} entries as on the next lines, got ${length}${hint}`);
  }

  private addPlainRow({ text }: Line): boolean {
    if (!this.mayBePlain || this.rows === 0 || !this.decimalMark.passes(text)) return false;
    const numbers = plainNumbers(text, this.layout.delimiter);
    // A failed attempt costs as much as a successful one, and the next line is likely the same.
    this.mayBePlain = numbers?.length === this.columns;
    if (numbers === undefined || !this.mayBePlain) return false;
    this.values.pushReals(numbers);
    this.rows++;
    return true;
  }

  private checkRow(line: Line, cells: readonly string[], first: number): void {
    const { margin, labels } = this.layout;
    const columns = Math.max(0, cells.length - first);
    if (this.rows++ === 0) {
      this.checkFirstRow(columns, first);
      [this.columns, this.firstLine] = [columns, line.number];
      // Expect a square: one past the limit is refused now, and a smaller one is never copied.
      checkDense(this.options, columns, columns, "float64");
      this.values.reserve(columns * columns);
    }
    if (columns !== this.columns) {
      const problem = `expected ${this.columns} entries as on line ${this.firstLine}, got ${columns}`;
      throw malformed(`${problem} in ${show(line.text)}`);
    }
    const stray = cells.slice(0, margin).find((cell) => cell !== "");
    if (stray !== undefined) {
      throw malformed(`expected nothing left of the table, got ${show(stray)}`);
    }
    if (labels !== undefined && SUMMARY.test(cells[margin])) {
      throw malformed(`the row ${show(cells[margin])} is a summary; remove it`);
    }
    if (labels === "words" && looksNumeric(cells[margin])) {
      throw malformed(
        `expected a row label as on other lines, got the number ${show(cells[margin])}; ` +
          "if it is a label, set the option rowLabels (--row-labels)",
      );
    }
  }
}
