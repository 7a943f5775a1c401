import { type Dtype, LtltError } from "@ltlt/matrix";
import { badOption, checkBoolean, TRAITS } from "@ltlt/matrix/internal";

/** How many digits a result must have. */
export interface AccuracyOption {
  /**
   * The largest relative error allowed, from 1e-15 up to, but without, 1. The precision is raised as far as
   * that takes, and an exactly singular matrix has the Pfaffian 0. Throws `TOO_LARGE` past the limit of work.
   */
  readonly accuracy?: number;
}

/** For the functions that return a sign and a logarithm. */
export interface EstimateOption {
  /** Adds `relativeError` to the result. Default: false. */
  readonly estimate?: boolean;
}

export const GOAL_NAMES = ["accuracy", "estimate"];

/** A double has no more digits than this. */
export const FINEST_ACCURACY = 1e-15;

/** What an inverse is right to unasked, as it has no place for an estimate. */
export function defaultAccuracy(dtype: Dtype): number {
  return TRAITS[dtype].Storage === Float64Array ? 1e-6 : 1e-2;
}

export function checkGoal(
  { accuracy, estimate }: AccuracyOption & EstimateOption,
  isLog: boolean,
): void {
  checkBoolean("estimate", estimate);
  if (estimate && !isLog) {
    throw new LtltError(
      "BAD_OPTION",
      "a plain value has no place for an estimate; use the log form, such as logPfaffian",
    );
  }
  if (
    accuracy === undefined ||
    (typeof accuracy === "number" && accuracy >= FINEST_ACCURACY && accuracy < 1)
  )
    return;
  throw badOption("accuracy", `a number from ${FINEST_ACCURACY} up to, but without, 1`, accuracy);
}
