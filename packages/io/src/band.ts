import { LtltError, Matrix, type SkewOptions, type Triangle } from "@ltlt/matrix";
import {
  checkSkewOptions,
  checkSquare,
  HalfSizes,
  isFiniteScalar,
  negate,
  show,
  skewTolerance,
  TRAITS,
} from "@ltlt/matrix/internal";
import { type Content, forEachEntry, forEachPosition } from "./content";
import { checkElements, type ReadOptions } from "./options";

export function bandwidthOf(content: Content): number {
  const { data, dtype } = content.values;
  const { parts } = TRAITS[dtype];
  let width = 0;
  forEachPosition(content, (i, j, at) => {
    const isZero = data[at * parts] === 0 && data[at * parts + parts - 1] === 0;
    if (!isZero) width = Math.max(width, Math.abs(i - j));
  });
  return width;
}

/** band[d][j] = X[j+d][j], under the rules for dense input, in O(n·k) memory. */
export function skewBand(content: Content, options: SkewOptions, limits: ReadOptions): Matrix {
  checkSkewOptions(options);
  const [order, columns] = content.shape;
  checkSquare(order, columns);
  const width = bandwidthOf(content);
  const what = `a band of order ${order} and width ${width}`;
  checkElements(limits, what, 2 * (width + 1) * order, content.values.dtype);

  const band = gather(content, options.triangle ?? "lower", width);
  if (options.triangle === undefined) {
    checkAgreement(band, gather(content, "upper", width), skewTolerance(band.dtype, options));
  }
  band.data.fill(0, 0, order * TRAITS[band.dtype].parts);
  return band;
}

/** The lower band of X, or that of −Xᵀ: the two are equal when X is skew-symmetric. */
function gather(content: Content, triangle: Triangle, width: number): Matrix {
  const { data, dtype } = content.values;
  const { parts } = TRAITS[dtype];
  const [order] = content.shape;
  const band = Matrix.zeros(width + 1, order, dtype);
  const side = triangle === "lower" ? 1 : -1;
  forEachEntry(content, (row, column, at, reSign, imSign) => {
    const distance = side * (row - column);
    if (distance < 0 || distance > width) return;
    const to = (distance * order + Math.min(row, column)) * parts;
    band.data[to] += side * reSign * data[at * parts];
    if (parts === 2) band.data[to + 1] += side * imSign * data[2 * at + 1];
    if (distance > 0) checkFiniteEntry(band, distance, row, column);
  });
  return band;
}

function checkFiniteEntry(band: Matrix, distance: number, row: number, column: number): void {
  if (isFiniteScalar(band.get(distance, Math.min(row, column)))) return;
  const message = `the entry at (${row}, ${column}) is NaN or infinite; entries must be finite`;
  throw new LtltError("NOT_FINITE", message, { row, column });
}

function checkAgreement(lower: Matrix, upper: Matrix, tolerance: number): void {
  for (let j = 0; j < lower.columns; j++) checkFiniteEntry(lower, 0, j, j);
  const sizes = HalfSizes.of(lower.data, upper.data);
  const { largest } = sizes;
  const { parts } = TRAITS[lower.dtype];
  for (let at = 0; at < lower.data.length; at++) {
    if (!(Math.abs(lower.data[at] - upper.data[at]) > tolerance * largest)) continue;
    const element = Math.floor(at / parts);
    const [distance, column] = [Math.floor(element / lower.columns), element % lower.columns];
    const row = column + distance;
    const [entry, mirror] = [lower.get(distance, column), negate(upper.get(distance, column))];
    throw new LtltError(
      "NOT_SKEW",
      sizes.advice(
        `(${row}, ${column}) is ${show(entry)}${distance === 0 ? "" : ` and (${column}, ${row}) is ${show(mirror)}`}`,
      ),
      { row, column },
    );
  }
}
