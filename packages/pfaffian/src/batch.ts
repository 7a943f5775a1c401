import {
  type AccuracyOption,
  checkGoal,
  densePfaffian,
  type Estimated,
  type EstimateOption,
  errorOfLog,
  GOAL_NAMES,
  generalPfaffian,
  isSmall,
  stackPfaffians,
  timesPowerOfTwo,
} from "@ltlt/factor/internal";
import type { SkewOptions } from "@ltlt/matrix";
import { checkSkewOptions, skewOptionNames } from "@ltlt/matrix/internal";
import { planesRung } from "@ltlt/sparse/internal";
import { type Batch, type BatchInput, batchOf, ofMember } from "./batch-input";

/** Member k is sign[k]·exp(logAbs[k]). Complex signs are interleaved, so there are twice as many. */
export interface LogPfaffianBatch {
  sign: Float64Array;
  logAbs: Float64Array;
}

/** The options of `pfaffianBatch` and `logPfaffianBatch`. */
export interface BatchOptions extends SkewOptions, AccuracyOption {}

const OPTION_NAMES = skewOptionNames(...GOAL_NAMES);

/** The Pfaffian of each member, complex ones interleaved. A bad member's error has its `index`. */
export function pfaffianBatch(matrices: BatchInput, options: BatchOptions = {}): Float64Array {
  checkOptions(options, false);
  const batch = batchOf(matrices);
  const { parts } = batch;
  const values = new Float64Array(batch.count * parts);
  forEachPfaffian(batch, options, (index, { value: { re, im, exponent } }) => {
    values[index * parts] = timesPowerOfTwo(re, exponent) + 0;
    if (parts === 2) values[index * parts + 1] = timesPowerOfTwo(im, exponent) + 0;
  });
  return values;
}

/** As `pfaffianBatch`, with each Pfaffian as a sign, a logarithm and a bound on its relative error. */
export function logPfaffianBatch(
  matrices: BatchInput,
  options: BatchOptions & { readonly estimate: true },
): LogPfaffianBatch & { relativeError: Float64Array };
/** As `pfaffianBatch`, with each Pfaffian as a sign and a logarithm. */
export function logPfaffianBatch(
  matrices: BatchInput,
  options?: BatchOptions & EstimateOption,
): LogPfaffianBatch;
export function logPfaffianBatch(
  matrices: BatchInput,
  options: BatchOptions & EstimateOption = {},
): LogPfaffianBatch & { relativeError?: Float64Array } {
  checkOptions(options, true);
  const batch = batchOf(matrices);
  return logBatchOf(batch.count, batch.parts, options, (put) =>
    forEachPfaffian(batch, options, put),
  );
}

/** The results that `fill` puts in, as signs and logarithms. */
export function logBatchOf(
  count: number,
  parts: number,
  { estimate }: EstimateOption,
  fill: (put: (index: number, result: Estimated) => void) => void,
): LogPfaffianBatch & { relativeError?: Float64Array } {
  const [sign, logAbs] = [new Float64Array(count * parts), new Float64Array(count)];
  const relativeError = estimate ? new Float64Array(count) : undefined;
  fill((index, { value, error }) => {
    const modulus = value.modulus() || 1;
    sign[index * parts] = value.re / modulus + 0;
    if (parts === 2) sign[index * parts + 1] = value.im / modulus + 0;
    logAbs[index] = value.logAbs();
    if (relativeError) relativeError[index] = errorOfLog(error, logAbs[index]);
  });
  return relativeError ? { sign, logAbs, relativeError } : { sign, logAbs };
}

function checkOptions(options: BatchOptions & EstimateOption, isLog: boolean): void {
  checkSkewOptions(options, OPTION_NAMES);
  checkGoal(options, isLog);
}

function forEachPfaffian(
  batch: Batch,
  options: BatchOptions & EstimateOption,
  put: (index: number, result: Estimated) => void,
): void {
  const { count, step } = batch;
  let next = 0;
  try {
    if (count > 0 && step !== undefined && isSmall(batch.member(0))) {
      stackPfaffians(
        { first: batch.member(0), count, step },
        options,
        planesRung,
        (index, found) => {
          put(index, found ?? generalPfaffian(batch.member(index), options, planesRung));
          next = index + 1;
        },
      );
    }
    for (; next < count; next++) put(next, densePfaffian(batch.member(next), options, planesRung));
  } catch (error) {
    throw ofMember(next, error);
  }
}
