import {
  type AccuracyOption,
  bandPfaffian,
  checkGoal,
  type Estimated,
  type EstimatedLogPfaffian,
  type EstimateOption,
  GOAL_NAMES,
  type LogPfaffian,
  logResult,
} from "@ltlt/factor/internal";
import { type DtypeOf, Matrix, type MatrixInput, type Scalar, type Triangle } from "@ltlt/matrix";
import { checkChoice, checkOptionNames, inDoublePrecision, TRIANGLES } from "@ltlt/matrix/internal";
import { planesRung, sparsePfaffian } from "@ltlt/sparse/internal";

/** The options of `pfaffianBand` and `logPfaffianBand`. */
export interface BandOptions extends AccuracyOption {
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
  return compute(matrix, options, false).value.toScalar(matrix.dtype);
}

/** As `pfaffianBand`, as a sign and a logarithm, with a bound on its relative error. */
export function logPfaffianBand<Input extends MatrixInput>(
  band: Input,
  options: BandOptions & { readonly estimate: true },
): EstimatedLogPfaffian<DtypeOf<Input>>;
/** As `pfaffianBand`, as a sign and a logarithm. */
export function logPfaffianBand<Input extends MatrixInput>(
  band: Input,
  options?: BandOptions & EstimateOption,
): LogPfaffian<DtypeOf<Input>>;
export function logPfaffianBand(
  band: MatrixInput,
  options: BandOptions & EstimateOption = {},
): LogPfaffian {
  const matrix = Matrix.from(band);
  return logResult(compute(matrix, options, true), matrix.dtype, options.estimate);
}

function compute(band: Matrix, options: BandOptions & EstimateOption, isLog: boolean): Estimated {
  checkOptionNames(options, ["triangle", ...GOAL_NAMES]);
  checkChoice("triangle", options.triangle, TRIANGLES);
  checkGoal(options, isLog);
  return bandPfaffian(
    band,
    options.triangle === "upper",
    options,
    (graph) => sparsePfaffian({ ...graph, dtype: inDoublePrecision(band.dtype) }, options),
    planesRung,
  );
}
