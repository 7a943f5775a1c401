import type { Dtype, Scalar } from "@ltlt/matrix";
import type { Estimated } from "../scaling/estimate";

/** A Pfaffian as sign·exp(logAbs). */
export interface LogPfaffian<D extends Dtype = Dtype> {
  /** −1, 0 or 1; for complex input a `{ re, im }` of modulus 1, or zero. */
  sign: Scalar<D>;
  /** ln |Pf|, which is −Infinity for zero. */
  logAbs: number;
}

/** What `estimate: true` gives. */
export interface EstimatedLogPfaffian<D extends Dtype = Dtype> extends LogPfaffian<D> {
  /** At least |result / Pf − 1|. At 1 or more, which is then Infinity, not even the sign is known. */
  relativeError: number;
}

export function logResult<D extends Dtype>(
  { value, error }: Estimated,
  dtype: D,
  estimates: boolean | undefined,
): LogPfaffian<D> | EstimatedLogPfaffian<D> {
  const result = value.toLog(dtype);
  return estimates ? { ...result, relativeError: errorOfLog(error, result.logAbs) } : result;
}

/** The error once the logarithm itself has been rounded. */
export function errorOfLog(error: number, logAbs: number): number {
  return Number.isFinite(logAbs) ? error + Number.EPSILON * (1 + Math.abs(logAbs)) : error;
}
