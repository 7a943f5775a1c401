import { LtltError } from "@ltlt/matrix";
import { show } from "@ltlt/matrix/internal";
import type { Parsing } from "../content";
import { badFile, located } from "../errors";
import { checkDense, type ReadOptions } from "../options";
import type { Waiting } from "../stream/byte-reader";
import type { Line, LineReader } from "../stream/line-reader";
import { plainNumbers, splitCells } from "../text/cells";
import { DecimalMark, looksNumeric } from "../text/decimal-mark";
import { detectLayout, type Layout } from "../text/layout";
import { ValueList } from "../values";
import { BANNER } from "./matrix-market";

/** A comment (but not a spreadsheet's #N/A or #DIV/0!), a Markdown fence, or empty cells. */
const IGNORED =
  /^\s*(?:#(?![A-Z/0]+[!?]|N\/A)|%(?!%?\s?[Mm]atrix[Mm]arket)|!|\/\/|```)|^[\s,;|"]*$/;

const SUMMARY = /^(?:(?:grand )?totals?|sum|average|mean):?$/i;

/** The layout is taken from this many lines, or from fewer if they are long. */
const SAMPLE = { lines: 64, leastLines: 4, characters: 2 ** 17 };

/** Rows of numbers as text: CSV and its relatives. */
export function* parseTable(lines: LineReader, options: ReadOptions): Parsing {
  if (options.header) yield* lines.read(IGNORED);
  const sample = yield* readSample(lines, options);
  if (sample.length === 0) return;
  const layout = detectLayout(sample, options);
  const table = new Table(layout, options);
  for (const line of sample.slice(layout.preamble)) table.addRow(line);
  for (let line = yield* lines.read(IGNORED); line; line = yield* lines.read(IGNORED)) {
    table.addRow(line);
  }

  const { rows, columns, values } = table;
  table.decimalMark.checkCertain();
  if (layout.statedRows !== undefined && layout.statedRows !== rows) {
    throw badFile(
      `line ${lines.number}`,
      `the file states ${layout.statedRows} rows, but has ${rows}`,
    );
  }
  const skipped = hasCountingHeader(table) ? 1 : 0;
  if (columns > 0)
    yield {
      shape: [rows - skipped, columns],
      arrangement: "row-major",
      values: values.finish(skipped * columns),
    };
}

/** Whether a row 0…n−1, as pandas writes it, stands over a square with a zero diagonal. */
function hasCountingHeader({ rows, columns, values }: Table): boolean {
  if (columns < 2 || rows !== columns + 1) return false;
  const is = (at: number, value: number): boolean =>
    values.partsAt(at).every((part, k) => part === (k === 0 ? value : 0));
  for (let j = 0; j < columns; j++) if (!is(j, j) || !is((j + 1) * columns + j, 0)) return false;
  return true;
}

function* readSample(lines: LineReader, options: ReadOptions): Waiting<Line[]> {
  const sample: Line[] = [];
  let characters = 0;
  while (sample.length < (characters < SAMPLE.characters ? SAMPLE.lines : SAMPLE.leastLines)) {
    const line = yield* lines.read(IGNORED);
    if (line === undefined) break;
    if (BANNER.test(line.text)) {
      throw badFile(`line ${line.number}`, "the Matrix Market banner must be the first line");
    }
    checkWidth(line, options);
    sample.push(line);
    characters += line.text.length;
  }
  return sample;
}

/** Refuses a line far too wide for the limits before time goes into finding its layout. */
function checkWidth({ text, number }: Line, options: ReadOptions): void {
  if (text.length < SAMPLE.characters) return;
  let runs = 0;
  for (const separator = /[\s,;|]+/g; separator.test(text); ) runs++;
  // No spelling of an entry takes more than five such runs: "1,5 + 2,5i;".
  const columns = Math.floor(runs / 5);
  try {
    checkDense(options, columns, columns, "float64");
  } catch {
    throw new LtltError("TOO_LARGE", `line ${number}: over ${columns} columns are past the limit`);
  }
}

class Table {
  rows = 0;
  columns = 0;
  readonly values: ValueList;
  readonly decimalMark: DecimalMark;
  private firstLine = 0;
  private mayBePlain: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly options: ReadOptions,
  ) {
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
      throw located(
        `line ${line.number}${column === undefined ? "" : `, column ${column + 1}`}`,
        error,
      );
    }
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
      [this.columns, this.firstLine] = [columns, line.number];
      // Expect a square: one past the limit is refused now, and a smaller one is never copied.
      checkDense(this.options, columns, columns, "float64");
      this.values.reserve(columns * columns);
    }
    if (columns !== this.columns) {
      const hint = this.rows === 2 ? "; if that is a header, set the option header (--header)" : "";
      const problem = `expected ${this.columns} entries as on line ${this.firstLine}, got ${columns}`;
      throw new LtltError("BAD_FILE", `${problem} in ${show(line.text)}${hint}`);
    }
    const stray = cells.slice(0, margin).find((cell) => cell !== "");
    if (stray !== undefined) {
      throw new LtltError("BAD_FILE", `expected nothing left of the table, got ${show(stray)}`);
    }
    if (labels !== undefined && SUMMARY.test(cells[margin])) {
      throw new LtltError("BAD_FILE", `the row ${show(cells[margin])} is a summary; remove it`);
    }
    if (labels === "words" && looksNumeric(cells[margin])) {
      throw new LtltError(
        "BAD_FILE",
        `expected a row label as on other lines, got the number ${show(cells[margin])}; ` +
          "if it is a label, set the option rowLabels (--row-labels)",
      );
    }
  }
}
