import type { Block } from "@ltlt/kernels/internal";
import type { Scalar } from "@ltlt/matrix";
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
  /** Makes `state.A` into A′. */
  changeMatrix(state: State): void;
  /** Undoes `changeMatrix`. */
  restoreMatrix(state: State): void;
  /** Makes `state.inverse` that of A′. */
  updateInverse(state: State): void;
}
