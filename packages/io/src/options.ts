import { type Dtype, LtltError, type Triangle } from "@ltlt/matrix";
import {
  badOption,
  checkBoolean,
  checkChoice,
  checkOptionNames,
  checkPositiveInteger,
  DTYPES,
  TRAITS,
  TRIANGLES,
} from "@ltlt/matrix/internal";

/** How a file is read. The format itself is recognized from the content. */
export interface ReadOptions {
  /** The most rows or columns of a dense matrix, for all types or for each. Default: no limit. */
  readonly maxOrder?: number | Readonly<Record<Dtype, number>>;
  /** The most bytes that one matrix may take, or one archive member unpack to. Default: 2 GiB. */
  readonly maxBytes?: number;
  /**
   * Keep every entry as an unrounded integer, for `toIntegers`, and refuse any other. `"fractions"` also
   * takes `3/4` and decimals, over the common `denominator`.
   */
  readonly exact?: boolean | "fractions";
  /** Transpose each matrix: for a file that was written by columns, and does not say so. */
  readonly transpose?: boolean;
  /** The text is a list of edges `i j w`, for A[i][j] = w = −A[j][i], counted from 0 if a 0 occurs, else from 1. */
  readonly edges?: boolean;
  /** Edge lists: the number of vertices. Default: up to the largest that occurs. */
  readonly order?: number;
  /** Tables: they may list this half alone, of the matrix after `transpose`. The other half is then zero. */
  readonly triangle?: Triangle;
  /** Tables: the decimal mark. The other mark then groups thousands. Default: detected. */
  readonly decimal?: "." | ",";
  /** Tables: skip the first line, even if it holds numbers. With `false`, no row of numbers is taken for a header. */
  readonly header?: boolean;
  /** Tables: skip the first column, even if it holds numbers. */
  readonly rowLabels?: boolean;
  /** Hears of each array of a matrix's shape that is skipped, with its name, and of a doubtful reading. */
  readonly onWarning?: (message: string, name?: string) => void;
  /**
   * Only a square matrix is of use, so a row too many may be a header.
   * @internal
   */
  readonly isSquare?: boolean;
}

/** Bigints live on the JavaScript heap, whose exhaustion cannot be caught. */
const MOST_INTEGERS = 2 ** 24;

/** Keeps 2·(row·order + column) an exact double. */
export const MAX_SPARSE_ORDER = 2 ** 26;

export function checkReadOptions(options: ReadOptions): void {
  checkOptionNames(options, [
    "maxOrder",
    "maxBytes",
    "exact",
    "transpose",
    "edges",
    "order",
    "triangle",
    "decimal",
    "header",
    "rowLabels",
    "onWarning",
  ]);
  for (const dtype of DTYPES) checkPositiveInteger("maxOrder", maxOrderOf(options, dtype));
  checkPositiveInteger("maxBytes", options.maxBytes);
  checkPositiveInteger("order", options.order);
  if (options.order !== undefined && !options.edges)
    throw new LtltError("BAD_OPTION", "order is for an edge list; set edges too");
  if (options.onWarning !== undefined && typeof options.onWarning !== "function")
    throw badOption("onWarning", "a function", options.onWarning);
  checkChoice("triangle", options.triangle, TRIANGLES);
  checkChoice("decimal", options.decimal, [".", ","]);
  checkChoice("exact", options.exact, [true, false, "fractions"]);
  for (const name of ["header", "rowLabels", "transpose", "edges"] as const)
    checkBoolean(name, options[name]);
}

function maxOrderOf({ maxOrder }: ReadOptions, dtype: Dtype): number | undefined {
  return typeof maxOrder === "object" && maxOrder !== null ? maxOrder[dtype] : maxOrder;
}

export function maxBytesOf(options: ReadOptions): number {
  return options.maxBytes ?? 2 ** 31;
}

export function checkBytes(options: ReadOptions, what: string, bytes: number): void {
  const limit = maxBytesOf(options);
  if (bytes <= limit) return;
  const message = `${what} takes ${showBytes(bytes)}, past the limit of ${showBytes(limit)}`;
  throw new LtltError("TOO_LARGE", message);
}

export function checkElements(
  options: ReadOptions,
  what: string,
  count: number,
  dtype: Dtype,
): void {
  checkBytes(options, what, count * TRAITS[dtype].bytes);
  if (options.exact && count > MOST_INTEGERS) {
    throw new LtltError("TOO_LARGE", `${what} has over ${MOST_INTEGERS} exact integers`);
  }
}

export function checkDense(
  options: ReadOptions,
  rows: number,
  columns: number,
  dtype: Dtype,
): void {
  const what = `a ${rows}×${columns} ${dtype} matrix`;
  const limit = maxOrderOf(options, dtype) ?? 2 ** 31;
  if (Math.max(rows, columns) > limit) {
    throw new LtltError("TOO_LARGE", `${what} is past the largest order, ${limit}`);
  }
  checkElements(options, what, rows * columns, dtype);
}

export function checkSparse(options: ReadOptions, shape: readonly number[], entries: number): void {
  const what = `a sparse ${shape.join("×")} matrix with ${entries} entries`;
  if (Math.max(...shape) > MAX_SPARSE_ORDER) {
    throw new LtltError("TOO_LARGE", `${what} is past the largest order, ${MAX_SPARSE_ORDER}`);
  }
  // A value and its two indices take as much as a complex number.
  checkElements(options, what, entries, "complex128");
}

function showBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log2(bytes) / 10));
  const unit = ["bytes", "KiB", "MiB", "GiB", "TiB"][power];
  return `${Number((bytes / 1024 ** power).toPrecision(4))} ${unit}`;
}
