import type { Block } from "@ltlt/kernels/internal";
import { LtltError, type Scalar } from "@ltlt/matrix";
import { isFiniteScalar } from "@ltlt/matrix/internal";
import type { DelayedInverse } from "./delayed-inverse";

/** A skew matrix, in a strict lower triangle, and its inverse. */
export interface State {
  A: Block;
  inverse: DelayedInverse;
}

/** A proposed change from A to A′. Making the proposal changes no state. */
export interface Move {
  /** Pf(A′) / Pf(A) */
  readonly ratio: Scalar;
  /** How many times the ratio its terms add up to in size, if that is known. */
  cancellation?(): number;
  /** Makes `state.A` into A′. */
  changeMatrix(state: State): void;
  /** Undoes `changeMatrix`. */
  restoreMatrix(state: State): void;
  /** Makes `state.inverse` that of A′. */
  updateInverse(state: State): void;
}

export function checkRatio(ratio: Scalar): Scalar {
  if (isFiniteScalar(ratio)) return ratio;
  throw new LtltError("NOT_FINITE", "the ratio overflows; make the change in smaller steps");
}
