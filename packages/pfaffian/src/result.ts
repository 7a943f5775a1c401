import type { Dtype, Scalar } from "@ltlt/matrix";

/** A Pfaffian as sign·exp(logAbs). */
export interface LogPfaffian<D extends Dtype = Dtype> {
  /** −1, 0 or 1; for complex input a `{ re, im }` of modulus 1, or zero. */
  sign: Scalar<D>;
  /** ln |Pf|, which is −Infinity for zero. */
  logAbs: number;
}
