import { bandPfaffian, type Wide } from "@ltlt/factor/internal";
import { type DtypeOf, Matrix, type MatrixInput, type Scalar, type Triangle } from "@ltlt/matrix";
import { checkChoice, checkOptionNames, TRIANGLES } from "@ltlt/matrix/internal";
import type { LogPfaffian } from "./result";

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
  return widePfaffian(matrix, options).toScalar(matrix.dtype);
}

/** As `pfaffianBand`, as a sign and a logarithm. */
export function logPfaffianBand<Input extends MatrixInput>(
  band: Input,
  options: BandOptions = {},
): LogPfaffian<DtypeOf<Input>> {
  const matrix = Matrix.from(band);
  return widePfaffian(matrix, options).toLog(matrix.dtype);
}

function widePfaffian(band: Matrix, options: BandOptions): Wide {
  checkOptionNames(options, ["triangle"]);
  checkChoice("triangle", options.triangle, TRIANGLES);
  return bandPfaffian(band, options.triangle === "upper");
}
