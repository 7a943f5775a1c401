import {
  type AccuracyOption,
  checkGoal,
  densePfaffian,
  type Estimated,
  type EstimatedLogPfaffian,
  type EstimateOption,
  GOAL_NAMES,
  type LogPfaffian,
  logResult,
  METHODS,
} from "@ltlt/factor/internal";
import type {
  DtypeOf,
  Matrix,
  MatrixInput,
  OverwriteOption,
  Scalar,
  SkewOptions,
  SparseSkew,
} from "@ltlt/matrix";
import {
  borrowed,
  checkChoice,
  checkOptionNames,
  checkSkewOptions,
  compressedOf,
  isSparse,
  skewOptionNames,
} from "@ltlt/matrix/internal";
import { planesRung, sparsePfaffian } from "@ltlt/sparse/internal";

/** How a Pfaffian is computed. */
export type Method = "parlett-reid" | "householder";

/** The options of `pfaffian` and `logPfaffian`. A `SparseSkew` takes only `accuracy` and `estimate`. */
export interface PfaffianOptions extends SkewOptions, OverwriteOption, AccuracyOption {
  /** Default: "parlett-reid", pivoted elimination. "householder" is slower, and seldom more accurate. */
  readonly method?: Method;
}

const OPTION_NAMES = skewOptionNames("overwrite", "method", ...GOAL_NAMES);
const METHOD_NAMES = Object.keys(METHODS);

/**
 * The Pfaffian of a skew-symmetric matrix, with Pf [[0, a], [−a, 0]] = a. Odd order gives 0, and
 * order 0 gives 1. It rounds to ±Infinity or 0 only if the true value does; see `logPfaffian`.
 */
export function pfaffian<Input extends MatrixInput | SparseSkew>(
  A: Input,
  options: PfaffianOptions = {},
): Scalar<DtypeOf<Input>> {
  const matrix = isSparse(A) ? A : borrowed(A);
  return compute(matrix, options, false).value.toScalar(matrix.dtype as DtypeOf<Input>);
}

/** The Pfaffian as a sign and a logarithm, with a bound on its relative error. */
export function logPfaffian<Input extends MatrixInput | SparseSkew>(
  A: Input,
  options: PfaffianOptions & { readonly estimate: true },
): EstimatedLogPfaffian<DtypeOf<Input>>;
/** The Pfaffian as a sign and a logarithm, for finite entries of any magnitude. It is never NaN. */
export function logPfaffian<Input extends MatrixInput | SparseSkew>(
  A: Input,
  options?: PfaffianOptions & EstimateOption,
): LogPfaffian<DtypeOf<Input>>;
export function logPfaffian(
  A: MatrixInput | SparseSkew,
  options: PfaffianOptions & EstimateOption = {},
): LogPfaffian {
  const matrix = isSparse(A) ? A : borrowed(A);
  return logResult(compute(matrix, options, true), matrix.dtype, options.estimate);
}

function compute(
  A: Matrix | SparseSkew,
  options: PfaffianOptions & EstimateOption,
  isLog: boolean,
): Estimated {
  if (isSparse(A)) {
    checkOptionNames(options, GOAL_NAMES);
    checkGoal(options, isLog);
    return sparsePfaffian(compressedOf(A), options);
  }
  checkSkewOptions(options, OPTION_NAMES);
  checkChoice("method", options.method, METHOD_NAMES);
  checkGoal(options, isLog);
  return densePfaffian(A, options, planesRung);
}
