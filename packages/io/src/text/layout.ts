import { show } from "@ltlt/matrix/internal";
import { badFile } from "../errors";
import type { ReadOptions } from "../options";
import type { Line } from "../stream/line-reader";
import { type Delimiter, splitCells } from "./cells";
import { looksNumeric } from "./decimal-mark";
import { splitNumber } from "./number";

/** How the numbers of a table are laid out. */
export interface Layout {
  readonly delimiter: Delimiter;
  /** Lines of the sample before the first row. */
  readonly preamble: number;
  /** Empty columns to the left of the table. */
  readonly margin: number;
  /** What the first column holds, if not entries. */
  readonly labels?: "words" | "anything";
  /** The number of rows, if a line such as "4 4" states it. */
  readonly statedRows?: number;
}

/** A line as one delimiter splits it. */
interface Row {
  readonly line: Line;
  readonly margin: number;
  readonly cells: readonly string[];
  /** Whether every cell after the first is a number. */
  readonly isData: boolean;
  readonly hasLabel: boolean;
}

const MISSING = /^(?:#?N\/?A|null|none|missing|indeterminate)$/i;

/** A comma comes late, because in "1,5;2,5" it is no delimiter. */
const DELIMITERS: readonly Delimiter[] = [";", "\t", "|", ",", " "];

/**
 * Works out the layout from the first lines. Only what cannot be a row of the matrix is skipped:
 * a damaged first row must become an error, not a title.
 */
export function detectLayout(sample: readonly Line[], options: ReadOptions): Layout {
  const delimiter = detectDelimiter(sample, options);
  const rows = sample.map((line) => toRow(line, delimiter, options));
  const data = rows.filter((row) => row.isData);
  // With no good row to go by, the reader of the cells names what is wrong with the first likely one.
  if (data.length === 0) {
    const last = rows[rows.length - 1];
    const first =
      rows.find(({ cells }) => cells.length === last.cells.length && cells.some(looksNumeric)) ??
      last;
    const { margin, hasLabel } = first;
    return {
      delimiter,
      preamble: rows.indexOf(first),
      margin,
      labels: hasLabel ? "words" : undefined,
    };
  }

  const hasWords = 2 * data.filter((row) => row.hasLabel).length > data.length;
  const model = data.findLast((row) => row.hasLabel === hasWords) as Row;
  const margin = Math.min(...data.map((row) => row.margin));
  const layout = { delimiter, margin };
  const labels = options.rowLabels ? "anything" : hasWords ? "words" : undefined;

  let statedRows: number | undefined;
  let preamble = 0;
  for (; preamble < rows.length; preamble++) {
    const [row, next] = [rows[preamble], rows[preamble + 1]];
    if (!options.rowLabels) checkNotEntries(row, next, model);
    if (next?.isData && headsLabelledColumns(row, rows.slice(preamble + 1))) {
      return { ...layout, preamble: preamble + 1, labels: "anything", statedRows };
    }
    const stated = statedRowsOf(row, model);
    if (stated !== undefined && statedRows === undefined) statedRows = stated;
    else if (!isCaption(row, model, options)) break;
  }
  return { ...layout, preamble, labels, statedRows };
}

/** The delimiter under which the last line that can be a row is one. */
export function detectDelimiter(sample: readonly Line[], options: ReadOptions): Delimiter {
  const candidates: readonly Delimiter[] =
    options.decimal === "," ? [...DELIMITERS.filter((mark) => mark !== ","), ","] : DELIMITERS;
  for (const line of sample.toReversed()) {
    const found = candidates.find((delimiter) => {
      const { isData, cells, margin } = toRow(line, delimiter, options);
      return isData && (margin + cells.length > 1 || delimiter === " ");
    });
    // One cell says nothing about the delimiter: it may be a row that was cut short.
    if (found !== undefined && (found !== " " || toRow(line, found, options).cells.length > 1))
      return found;
  }
  const isColumn = sample.every(
    (line) => splitCells(line.text, " ").length === 1 && toRow(line, " ", options).isData,
  );
  const { text } = sample[sample.length - 1];
  return isColumn ? " " : (candidates.find((delimiter) => text.includes(delimiter)) ?? " ");
}

function toRow(line: Line, delimiter: Delimiter, options: ReadOptions): Row {
  const all = splitCells(line.text, delimiter);
  const margin = Math.max(
    0,
    all.findIndex((cell) => cell !== ""),
  );
  const cells = all.slice(margin);
  const mayBeLabel = options.rowLabels === true || /[\p{L}↑↓]/u.test(cells[0]);
  const hasLabel = cells.length > 1 && mayBeLabel && !looksNumeric(cells[0]);
  const isData =
    cells.length > 0 && cells.every((cell, at) => (at === 0 && hasLabel) || looksNumeric(cell));
  return { line, margin, cells, isData, hasLabel };
}

/** Symbols or missing values in the first row and column look like labels, but belong to the matrix. */
function checkNotEntries({ line, cells, margin }: Row, next: Row | undefined, model: Row): void {
  const word = cells.findIndex((cell) => !looksNumeric(cell));
  if (word < 0) return;
  const isAsWide = margin + cells.length === model.margin + model.cells.length;
  const hasZeroCorner =
    word > 0 &&
    margin === model.margin &&
    splitNumber(cells[0])?.every((part) => Number(part) === 0);
  const [heading, label] = [
    cells[1 + model.margin - margin] ?? "",
    next?.hasLabel ? next.cells[0] : undefined,
  ];
  const isMirrored =
    label === `-${heading}` ||
    heading === `-${label}` ||
    (label === heading && MISSING.test(heading));
  if (!isAsWide || !(hasZeroCorner || isMirrored)) return;
  throw badFile(
    `line ${line.number}, column ${margin + word + 1}`,
    `expected a number, got ${show(cells[word])}`,
  );
}

/** Whether `row` is a header whose form shows that the first column holds labels. */
function headsLabelledColumns(row: Row, below: readonly Row[]): boolean {
  const [next] = below;
  const lacksCorner = row.cells.length === next.cells.length - 1;
  const hasBlankCorner = lacksCorner && row.margin === next.margin + 1;
  // pandas' to_string aligns every line, and its labels count the rows unless they repeat the header.
  const isAligned = /^\s/.test(row.line.text) && row.line.text.length === next.line.text.length;
  const labelsAre = (label: (i: number) => string): boolean =>
    below.length > 1 && below.every(({ cells }, i) => cells[0] === label(i));
  if (
    lacksCorner &&
    (labelsAre((i) => row.cells[i]) ||
      (isAligned && labelsAre((i) => `${Number(next.cells[0]) + i}`)))
  )
    return true;
  if (!row.cells.some(looksNumeric)) {
    // R's write.table leaves the corner out, and quotes the labels.
    return hasBlankCorner || (lacksCorner && /^\s*"[^"]*"\s+[^"\s]/.test(next.line.text));
  }
  // pandas and spreadsheets number the rows and the columns alike, from 0 or from 1.
  const hasNamedCorner = row.hasLabel && row.cells.length === next.cells.length;
  const numbers = hasNamedCorner ? row.cells.slice(1) : row.cells;
  const first = Number(numbers[0]);
  const isCounting =
    (first === 0 || first === 1) && numbers.every((cell, at) => cell === `${first + at}`);
  if (!isCounting) return false;
  return next.hasLabel
    ? hasBlankCorner
    : (hasBlankCorner || hasNamedCorner) && next.cells[0] === numbers[0];
}

/** Fortran programs often write "n" or "rows columns" before the matrix. */
function statedRowsOf({ line }: Row, model: Row): number | undefined {
  const sizes = /^\s*(\d+)(?:[\s,;]+(\d+))?\s*$/.exec(line.text);
  if (sizes === null) return undefined;
  const columns = model.cells.length;
  const isTooShortForARow = columns > (sizes[2] === undefined ? 1 : 2);
  return isTooShortForARow && Number(sizes[2] ?? sizes[1]) === columns
    ? Number(sizes[1])
    : undefined;
}

/** Whether a line before the rows is a title or a header. */
function isCaption(row: Row, model: Row, options: ReadOptions): boolean {
  const { cells } = row;
  if (/^\s*[\d.]+(?:e[+-]?\d+)?\s+\*\s*$/i.test(row.line.text)) {
    const problem = `${show(row.line.text.trim())} scales a rounded display; save the matrix instead`;
    throw badFile(`line ${row.line.number}`, problem);
  }
  const hasLabels = model.hasLabel || options.rowLabels === true;
  const isAsWide = cells.length === model.cells.length;
  if (row.isData && (!row.hasLabel || (isAsWide && hasLabels))) return false;
  const numbers = cells.filter(looksNumeric).length;
  const startsAsNumber = /^[^\p{L}\d]?\.?\d/u.test(cells[0] ?? "");
  if (isAsWide && startsAsNumber && numbers === cells.length - 1) return false;
  return 2 * numbers <= cells.length;
}
