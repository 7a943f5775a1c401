import {
  checkGoal,
  type EstimateOption,
  GOAL_NAMES,
  leadingPfaffians,
} from "@ltlt/factor/internal";
import { Matrix, type MatrixInput } from "@ltlt/matrix";
import { checkSkewOptions, skewOptionNames, TRAITS } from "@ltlt/matrix/internal";
import { planesRung } from "@ltlt/sparse/internal";
import { type BatchOptions, type LogPfaffianBatch, logBatchOf } from "./batch";

/** As without `estimate`, and with a bound on each Pfaffian's relative error. */
export function logLeadingPfaffians(
  A: MatrixInput,
  options: BatchOptions & { readonly estimate: true },
): LogPfaffianBatch & { relativeError: Float64Array };
/** The Pfaffians of all ⌊n/2⌋ leading blocks, as a batch's result: entry k is for the first 2k + 2 indices. */
export function logLeadingPfaffians(
  A: MatrixInput,
  options?: BatchOptions & EstimateOption,
): LogPfaffianBatch;
export function logLeadingPfaffians(
  A: MatrixInput,
  options: BatchOptions & EstimateOption = {},
): LogPfaffianBatch {
  checkSkewOptions(options, skewOptionNames(...GOAL_NAMES));
  checkGoal(options, true);
  const matrix = Matrix.from(A);
  const results = leadingPfaffians(matrix, options, planesRung);
  return logBatchOf(results.length, TRAITS[matrix.dtype].parts, options, (put) => {
    for (const [k, result] of results.entries()) put(k, result);
  });
}
