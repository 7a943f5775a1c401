import type { Matrix, OverwriteOption, SkewOptions } from "@ltlt/matrix";
import { checkSkew, checkSquare, re, skewTolerance } from "@ltlt/matrix/internal";
import * as kernel from "../../generated/kernels";
import { Block } from "../block";
import { direct, scratch } from "../engine/scratch";
import { checkOrder } from "../settings";
import { parallel } from "../threads/parallel";
import { copy } from "./copy";
import { STRICTLY_UPPER } from "./region";

const STRIP = 64;

/** How a square with contiguous columns holds the strict lower triangle of an input. */
export interface Reading {
  readonly fromUpper: number;
  readonly sign: 1 | -1;
  readonly compares: number;
}

/** `isTransposed` says that the square is the input's transpose, as for row-major input. */
export function readingOf({ triangle }: SkewOptions, isTransposed: boolean): Reading {
  const isUpper = triangle === "upper";
  return { fromUpper: +(isUpper !== isTransposed), sign: isUpper ? -1 : 1, compares: +!triangle };
}

/** Whether the figures of a check pass. If not, `checkSkew` has the last word. */
export function passes(largest: number, mismatch: number, tolerance: number): boolean {
  return mismatch === 0 || mismatch <= tolerance * largest;
}

export interface LoadedSkew {
  /** The matrix in a strict lower triangle, with contiguous columns. The rest is garbage. */
  readonly X: Block;
  /** Its largest real or imaginary part. */
  readonly largest: number;
  /** The strict lower triangle of `original` stays `originalSign`·X, whatever happens to X's. */
  readonly original: Block;
  readonly originalSign: 1 | -1;
}

/**
 * Checks a skew-symmetric input and readies it for work in place, inside `withScratch`. X is
 * from `allocate`, scratch or, with `overwrite`, the input. Bad input is left as it is.
 */
export function loadSkew(
  A: Matrix,
  options: SkewOptions & OverwriteOption,
  allocate: typeof scratch = scratch,
): LoadedSkew {
  const { dtype, rows: n } = A;
  checkSquare(n, A.columns);
  checkOrder(n, dtype);
  const input = Block.of(A);
  const source = direct(input);
  const isTransposed = !source.hasContiguousColumns;
  const S = isTransposed ? source.transposed() : source;
  const reading = readingOf(options, isTransposed);

  const overwrites = source === input && options.overwrite === true && input.hasDistinctEntries();
  const X = overwrites || source !== input ? S : allocate(dtype, n, n);
  const { largest, mismatch } = sweepStrips(S, X, reading, !overwrites);
  if (!passes(largest, mismatch, skewTolerance(dtype, options))) checkSkew(A, options);
  if (!overwrites) {
    const original = options.triangle === "upper" ? input.transposed() : input;
    return { X, largest, original, originalSign: reading.sign };
  }
  // The work will leave the upper triangle alone, so the input is kept there.
  if (!reading.fromUpper) copy(S.transposed(), S, STRICTLY_UPPER, -1);
  if (reading.fromUpper || reading.sign < 0) sweepStrips(S, X, { ...reading, compares: 0 }, true);
  const isNegated = reading.sign < 0 === Boolean(reading.fromUpper);
  return { X, largest, original: S.transposed(), originalSign: isNegated ? -1 : 1 };
}

function sweepStrips(
  S: Block,
  X: Block,
  { fromUpper, sign, compares }: Reading,
  stores: boolean,
): { largest: number; mismatch: number } {
  const n = S.rows;
  const reports = scratch(S.dtype, 2, Math.ceil(n / STRIP));
  parallel(reports.columns, 16 * n * n, (strip) => {
    const [first, end] = [strip * STRIP, Math.min(n, (strip + 1) * STRIP)];
    kernel.loadSkewStrip(
      S,
      X,
      reports.column(strip),
      first,
      end,
      +stores,
      fromUpper,
      sign,
      compares,
    );
  });
  let [largest, mismatch] = [0, 0];
  for (let strip = 0; strip < reports.columns; strip++) {
    largest = Math.max(largest, re(reports.get(0, strip)));
    mismatch = Math.max(mismatch, re(reports.get(1, strip)));
  }
  return { largest, mismatch };
}
