import { type DtypeOf, Matrix, type MatrixInput, type Scalar } from "@ltlt/matrix";
import { checkChoice, checkOptionNames, checkSkewOptions } from "@ltlt/matrix/internal";
import { densePfaffian, type PfaffianOptions } from "./dense";
import { METHODS } from "./methods";
import type { LogPfaffian, Wide } from "./range/wide";
import { isSmall, smallPfaffians } from "./small";

const OPTION_NAMES = ["triangle", "tolerance", "overwrite", "method"];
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

export function widePfaffian(A: Matrix, options: PfaffianOptions): Wide {
  checkOptionNames(options, OPTION_NAMES);
  checkSkewOptions(options);
  checkChoice("method", options.method, METHOD_NAMES);
  let result: Wide | undefined;
  if (isSmall(A) && options.method !== "householder") {
    smallPfaffians(A, 1, 0, options, (_, value) => {
      result = value;
    });
  }
  return result ?? densePfaffian(A, options);
}
