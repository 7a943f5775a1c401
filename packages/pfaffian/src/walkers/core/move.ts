import { type Dtype, LtltError, type Scalar } from "@ltlt/matrix";

/** A proposed change from A to A′. Making the proposal changes no state. */
export interface Move {
  /** Pf(A′) / Pf(A) */
  readonly re: number;
  readonly im: number;
  /** Readies `updateDerived`, and returns how many times the ratio its terms add up to in size. */
  prepare(): number;
  /** Makes A into A′. Only with `mayBeUndone` must `undo` work. */
  change(mayBeUndone: boolean): void;
  undo(): void;
  /** Makes the table's derived matrix that of A′, after `change`. */
  updateDerived(): void;
}

export function checkRatio(re: number, im: number): void {
  if (Number.isFinite(re) && Number.isFinite(im)) return;
  throw new LtltError("NOT_FINITE", "the ratio overflows; make the change in smaller steps");
}

/** A value in the form that results have, with no negative zero. */
export function scalarIn<D extends Dtype>(
  { parts }: { parts: number },
  { re, im }: { re: number; im: number },
): Scalar<D> {
  return (parts === 1 ? re + 0 : { re: re + 0, im: im + 0 }) as Scalar<D>;
}
