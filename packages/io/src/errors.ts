import { LtltError } from "@ltlt/matrix";

/** A `BAD_FILE` error whose place `located` is to add. */
export function malformed(problem: string): LtltError {
  return new LtltError("BAD_FILE", problem);
}

export function badFile(place: string, problem: string): LtltError {
  return malformed(`${place}: ${problem}`);
}

/** One of our errors with the place put before its message; any other error as it is. */
export function located(place: string, error: unknown): unknown {
  if (!(error instanceof LtltError)) return error;
  return new LtltError(error.code, `${place}: ${error.message}`, error);
}
