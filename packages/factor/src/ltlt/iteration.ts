import {
  type Block,
  copy,
  mirrorSkew,
  resultMatrix,
  STRICTLY_LOWER,
  scratch,
  withScratch,
} from "@ltlt/kernels/internal";
import type { Dtype, Matrix } from "@ltlt/matrix";
import type { Invariant } from "../algorithms";
import { factorsIn, putTridiagonal, unpackL } from "../factors/packed";
import { type Range, range } from "../flame/ranges";
import type { Workspace } from "../flame/workspace";

/** The state of a factorization after one iteration. It is a copy, and may be kept. */
export interface Iteration<D extends Dtype = Dtype> {
  /** The loop invariant that holds now. */
  readonly invariant: Invariant;
  /** This iteration eliminated the columns from `start` up to, but without, `end`. */
  readonly start: number;
  readonly end: number;
  /** The working matrix in full: T before column `end`, and the trailing matrix from there on. */
  readonly X: Matrix<D>;
  /** L up to and with column `end`, and the identity after it. */
  readonly L: Matrix<D>;
  /** The pivoting so far. */
  readonly permutation: number[];
}

export function snapshot<D extends Dtype>(
  f: Workspace,
  { start, end }: Range,
  invariant: Invariant,
  firstColumn: Block | undefined,
): Iteration<D> {
  const [n, dtype] = [f.order, f.X.dtype as D];
  return withScratch(() => {
    const packed = scratch(dtype, n, n);
    copy(f.X, packed, STRICTLY_LOWER);
    f.settle(packed);
    const tau = f.tau.column(0, range(0, end));
    const factors = factorsIn(f, packed, firstColumn);
    const X = resultMatrix(dtype, n, n, (state) => {
      const trailing = f.from(end);
      copy(packed.view(trailing, trailing), state.view(trailing, trailing), STRICTLY_LOWER);
      mirrorSkew(state.view(trailing, trailing));
      putTridiagonal(tau, state);
    });
    return {
      invariant,
      start,
      end,
      X,
      L: unpackL(dtype, factors, end + 1),
      permutation: f.permutation(),
    };
  });
}
