import { Block, bandFactors, scale, scratch, withScratch } from "@ltlt/kernels/internal";
import {
  type DtypeOf,
  LtltError,
  Matrix,
  type MatrixInput,
  type Scalar,
  type Triangle,
} from "@ltlt/matrix";
import {
  checkChoice,
  checkOptionNames,
  isFiniteScalar,
  isZero,
  show,
  TRIANGLES,
} from "@ltlt/matrix/internal";
import { carefulPfaffian, inDoublePrecision } from "./range/careful";
import { forEachEntry, type Lower } from "./range/lower";
import { type LogPfaffian, Wide } from "./range/wide";

/** The options of `pfaffianBand` and `logPfaffianBand`. */
export interface BandOptions {
  /**
   * The triangle that is stored, as in LAPACK. With half-width k, "lower" (the default) has
   * band[d][j] = A[j + d][j], and "upper" has band[k − d][j] = A[j − d][j].
   */
  readonly triangle?: Triangle;
}

/**
 * The Pfaffian of a skew-symmetric band matrix of order n and half-width k, from its (k + 1)×n band
 * storage, in O(n·k²) time and O(n·k) memory. The row that holds the diagonal must be zero.
 */
export function pfaffianBand<Input extends MatrixInput>(
  band: Input,
  options: BandOptions = {},
): Scalar<DtypeOf<Input>> {
  const matrix = Matrix.from(band);
  return bandPfaffian(matrix, options).toScalar(matrix.dtype);
}

/** As `pfaffianBand`, as a sign and a logarithm. */
export function logPfaffianBand<Input extends MatrixInput>(
  band: Input,
  options: BandOptions = {},
): LogPfaffian<DtypeOf<Input>> {
  const matrix = Matrix.from(band);
  return bandPfaffian(matrix, options).toLog(matrix.dtype);
}

function bandPfaffian(band: Matrix, options: BandOptions): Wide {
  checkOptionNames(options, ["triangle"]);
  checkChoice("triangle", options.triangle, TRIANGLES);
  const n = band.columns;
  if (n === 0) return new Wide(1);
  const isUpper = options.triangle === "upper";
  const X = checkedBand(Block.of(band), isUpper);
  if (n % 2 === 1 || X.halfWidth === 0) return new Wide(0);

  return withScratch(() => {
    const [dtype, k] = [inDoublePrecision(band.dtype), X.halfWidth];
    const work = scratch(dtype, k + 2, n);
    scale(work, 0);
    const reduce = (): Block => {
      const factors = scratch(dtype, n / 2);
      bandFactors(work, scratch(dtype, k + 1, k + 3), factors);
      return factors;
    };
    const product = carefulPfaffian(X, { entries: asSquare(work, 0), halfWidth: k }, reduce);
    // Upper storage was read as the lower triangle of Aᵀ = −A.
    return product.multiply(isUpper ? (-1) ** (n / 2) : 1);
  });
}

/** The n×n view whose entry (i, j) is band[diagonal + i − j][j]. It is valid inside the band alone. */
function asSquare(band: Block, diagonal: number): Block {
  const { store, columns: n, rowStride, columnStride } = band;
  return new Block(store, band.position(diagonal, 0), n, n, rowStride, columnStride - rowStride);
}

function checkedBand(band: Block, isUpper: boolean): Lower {
  if (band.rows === 0)
    throw new LtltError("SHAPE", "expected band storage with a row for the diagonal");
  const diagonal = isUpper ? band.rows - 1 : 0;
  for (let column = 0; column < band.columns; column++) {
    const value = band.get(diagonal, column);
    if (isZero(value)) continue;
    throw new LtltError(
      isFiniteScalar(value) ? "NOT_SKEW" : "NOT_FINITE",
      `row ${diagonal} of ${isUpper ? "upper" : "lower"} band storage is the diagonal and must be ` +
        `zero, but has ${show(value)} in column ${column}; check the triangle option`,
      { row: diagonal, column },
    );
  }
  const square = asSquare(band, diagonal);
  const entries = isUpper ? square.transposed() : square;
  let halfWidth = 0;
  forEachEntry({ entries, halfWidth: band.rows - 1 }, (i, j, re, im) => {
    halfWidth = Math.max(halfWidth, i - j);
    if (Number.isFinite(re) && Number.isFinite(im)) return;
    const [row, column] = isUpper ? [diagonal + j - i, i] : [i - j, j];
    const message = `the band has ${show(band.get(row, column))} at (${row}, ${column}); entries must be finite`;
    throw new LtltError("NOT_FINITE", message, { row, column });
  });
  return { entries, halfWidth };
}
