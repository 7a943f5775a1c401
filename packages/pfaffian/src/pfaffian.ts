import { densePfaffian, METHODS, type Wide } from "@ltlt/factor/internal";
import {
  type DtypeOf,
  Matrix,
  type MatrixInput,
  type OverwriteOption,
  type Scalar,
  type SkewOptions,
} from "@ltlt/matrix";
import { checkChoice, checkSkewOptions, skewOptionNames } from "@ltlt/matrix/internal";
import type { LogPfaffian } from "./result";

/** How a Pfaffian is computed. */
export type Method = "parlett-reid" | "householder";

/** The options of `pfaffian` and `logPfaffian`. */
export interface PfaffianOptions extends SkewOptions, OverwriteOption {
  /** Default: "parlett-reid", pivoted elimination. "householder" is slower, and has no growth. */
  readonly method?: Method;
}

const OPTION_NAMES = skewOptionNames("overwrite", "method");
const METHOD_NAMES = Object.keys(METHODS);

/**
 * The Pfaffian of a skew-symmetric matrix, with Pf [[0, a], [−a, 0]] = a. Odd order gives 0, and
 * order 0 gives 1. It rounds to ±Infinity or 0 only if the true value does; see `logPfaffian`.
 */
export function pfaffian<Input extends MatrixInput>(
  A: Input,
  options: PfaffianOptions = {},
): Scalar<DtypeOf<Input>> {
  const matrix = Matrix.from(A);
  return widePfaffian(matrix, options).toScalar(matrix.dtype);
}

/** The Pfaffian as a sign and a logarithm, for finite entries of any magnitude. It is never NaN. */
export function logPfaffian<Input extends MatrixInput>(
  A: Input,
  options: PfaffianOptions = {},
): LogPfaffian<DtypeOf<Input>> {
  const matrix = Matrix.from(A);
  return widePfaffian(matrix, options).toLog(matrix.dtype);
}

function widePfaffian(A: Matrix, options: PfaffianOptions): Wide {
  checkSkewOptions(options, OPTION_NAMES);
  checkChoice("method", options.method, METHOD_NAMES);
  return densePfaffian(A, options);
}
