// How right a solution or an inverse is to be.
import { LtltError } from "@ltlt/io";
import { warn } from "./errors";
import type { InputFlags } from "./input";
import type { OutputFlags } from "./output";

export interface SolvingFlags extends InputFlags, OutputFlags {
  readonly accuracy?: number;
}

export const DEFAULT_ACCURACY = 1e-6;

/** The precise result. If its digits are past the limits, and nobody asked for them, the plain one with a warning. */
export function preciseOrPlain<Result>(
  file: string,
  { accuracy }: SolvingFlags,
  precise: () => Result,
  plain: () => Result,
): Result {
  try {
    return precise();
  } catch (error) {
    if (accuracy !== undefined || !(error instanceof LtltError) || error.code !== "TOO_LARGE")
      throw error;
    const result = plain();
    warn(
      file,
      `round-off may have taken any digits of this result, and more are out of reach: ${error.message}`,
    );
    return result;
  }
}
