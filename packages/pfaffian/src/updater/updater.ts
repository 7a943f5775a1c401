import type { LogPfaffian } from "@ltlt/factor/internal";
import { Wide } from "@ltlt/factor/internal";
import { Block, keep, lasting, loadSkew, repeatable, withScratch } from "@ltlt/kernels/internal";
import {
  type Dtype,
  type DtypeOf,
  LtltError,
  Matrix,
  type MatrixInput,
  type Scalar,
  type SkewOptions,
  type VectorInput,
} from "@ltlt/matrix";
import {
  abs,
  asScalar,
  checkNonNegative,
  checkPositiveInteger,
  checkSkewOptions,
  im,
  isList,
  isZero,
  operandOf,
  re,
  show,
  skewOptionNames,
  skewTolerance,
} from "@ltlt/matrix/internal";
import { invertAndPfaffian } from "./afresh";
import { appendMove, lowRankMove, removeMove, rowsMove } from "./block-moves";
import { DelayedInverse } from "./delayed-inverse";
import { DriftMonitor } from "./drift";
import type { Move, State } from "./move";
import { RowMove } from "./row-move";
import { skewMatrix } from "./triangle";

/** The options of `PfaffianUpdater`. `tolerance` also applies to proposed rows. */
export interface UpdaterOptions extends SkewOptions {
  /** How many accepted row moves wait before they are applied together. Default: by order. */
  readonly queueDepth?: number;
  /**
   * It refactors when max |A·A⁻¹·x − x| exceeds this, for a probe with |x| ≤ 1, unless a fresh
   * inverse would do little better. Default: 2.5e-11·n^1.5; in single precision
   * 2.5e-6·n^1.5, up to 0.01.
   */
  readonly driftTolerance?: number;
}

/** A check costs as much as two accepted row moves. */
const MOVES_BETWEEN_CHECKS = 64;
/** A ratio this far from 1 costs digits: the drift is checked at once. */
const NOTABLE_RATIO = 1e2;
/** So is it when the Pfaffian has ranged over this factor since the last check, in steps of any size. */
const NOTABLE_RANGE = 1e3;
/** A ratio this far from 1 is not trusted: the new matrix is factored afresh. */
const EXTREME_RATIO = 1e4;

/**
 * Follows the Pfaffian and the inverse of a skew-symmetric matrix through small changes. Each
 * `propose…` returns Pf(A′) / Pf(A) and replaces any earlier proposal; `accept` then makes A′ the
 * matrix. A call that throws leaves the walker as it was. There is nothing to flush or to free.
 */
export class PfaffianUpdater<
  Input extends MatrixInput = MatrixInput,
  D extends Dtype = DtypeOf<Input>,
> {
  readonly dtype: D;
  readonly #state: State;
  readonly #monitor: DriftMonitor;
  readonly #tolerance: number;
  readonly #queueDepth: number | undefined;
  #pfaffian = new Wide();
  #proposal: Move | undefined;
  #rowMove: RowMove;
  #uncheckedMoves = 0;
  /** |Pf| over its least, and its greatest over |Pf|, since the last check. */
  #rise = 1;
  #fall = 1;

  /** Copies A. Throws `SINGULAR` if it is singular, or so nearly that no ratio would have a right digit. */
  constructor(A: Input, options: UpdaterOptions = {}) {
    checkSkewOptions(options, skewOptionNames("queueDepth", "driftTolerance"));
    checkPositiveInteger("queueDepth", options.queueDepth);
    checkNonNegative("driftTolerance", options.driftTolerance);
    const matrix = Matrix.from(A);
    const { dtype, rows: n } = matrix;
    this.dtype = dtype as Dtype as D;
    this.#tolerance = skewTolerance(dtype, options);
    this.#queueDepth = options.queueDepth;
    this.#monitor = new DriftMonitor(options.driftTolerance);
    const own = repeatable(() => withScratch(() => keep(loadSkew(matrix, options).X)));
    this.#state = { A: own, inverse: this.#emptyInverse(n) };
    this.#rowMove = new RowMove(dtype, n);
    this.#refactor();
  }

  /** The order of the current matrix. */
  get order(): number {
    return this.#state.A.rows;
  }

  /**
   * Proposes that row i become `row`, and column i its negative; `row[i]` must be 0. A complex row
   * may be 2n interleaved numbers. It takes O(n × queue) time.
   */
  propose(i: number, row: VectorInput): Scalar<D> {
    if (this.#rowMove.order !== this.order) this.#rowMove = new RowMove(this.dtype, this.order);
    this.#rowMove.propose(this.#state, i, row, this.#tolerance);
    return this.#hold(this.#rowMove);
  }

  /** Proposes that several rows change at once, with their columns. Where they cross they must be skew. */
  proposeRows(indices: ArrayLike<number>, rows: readonly VectorInput[]): Scalar<D> {
    if (!isList(indices) || !Array.isArray(rows) || indices.length !== rows.length) {
      throw new LtltError(
        "SHAPE",
        `expected a row for each index, got ${show(indices)} and ${show(rows)}`,
      );
    }
    return this.#hold(rowsMove(this.#state, Array.from(indices), rows, this.#tolerance));
  }

  /** Proposes A + U·Vᵀ − V·Uᵀ, for n×k matrices U and V. */
  proposeLowRank(U: MatrixInput, V: MatrixInput): Scalar<D> {
    const [first, second] = [operandOf("U", U, this.dtype), operandOf("V", V, this.dtype)];
    if (
      first.rows !== this.order ||
      second.rows !== this.order ||
      first.columns !== second.columns
    ) {
      const shapes = `${first.shape.join("×")} and ${second.shape.join("×")}`;
      throw new LtltError("SHAPE", `expected U and V to be ${this.order}×k, got ${shapes}`);
    }
    return this.#hold(lowRankMove(this.#state, Block.of(first), Block.of(second)));
  }

  /** Proposes two more indices, n and n + 1, given their rows of the new matrix, each n + 2 long. */
  proposeAppend(first: VectorInput, second: VectorInput): Scalar<D> {
    return this.#hold(appendMove(this.#state, [first, second], this.#tolerance));
  }

  /** Proposes to delete rows and columns p and q. The other indices keep their order. */
  proposeRemove(p: number, q: number): Scalar<D> {
    return this.#hold(removeMove(this.#state, p, q));
  }

  /** Makes the proposed change. Throws `BAD_STATE` if there is none, and `SINGULAR` for a zero ratio. */
  accept(): void {
    const move = this.#proposal;
    if (move === undefined)
      throw new LtltError("BAD_STATE", "nothing to accept; call propose first");
    if (isZero(move.ratio)) {
      throw new LtltError(
        "SINGULAR",
        "cannot accept a zero ratio: the matrix would be singular; reject it",
      );
    }
    // Random terms cancel by about √n. Far more than that, and the ratio may be mere round-off.
    const cancellation = (move.cancellation?.() ?? 0) / Math.sqrt(this.order + 1);
    const distance = Math.max(abs(move.ratio), 1 / abs(move.ratio), cancellation);
    const isUpdated = distance < EXTREME_RATIO;
    move.changeMatrix(this.#state);
    try {
      if (!(isUpdated && this.#update(move, distance))) this.#refactor();
    } catch (error) {
      move.restoreMatrix(this.#state);
      if (isUpdated) this.#refactor();
      throw error;
    }
    this.#proposal = undefined;
  }

  /** Drops the proposal, if there is one. */
  reject(): void {
    this.#proposal = undefined;
  }

  /** The Pfaffian of the current matrix, as a sign and a logarithm. */
  logPfaffian(): LogPfaffian<D> {
    return this.#pfaffian.toLog(this.dtype);
  }

  /** A copy of the current inverse. */
  inverse(): Matrix<D> {
    return this.#state.inverse.toMatrix(this.dtype);
  }

  /** A copy of the current matrix. */
  matrix(): Matrix<D> {
    return skewMatrix(this.dtype, this.#state.A);
  }

  #hold(move: Move): Scalar<D> {
    this.#proposal = move;
    return asScalar(this.dtype, move.ratio);
  }

  /** Updates the inverse and the Pfaffian. Returns false if they must be computed afresh. */
  #update(move: Move, distance: number): boolean {
    const state = this.#state;
    try {
      move.updateInverse(state);
    } catch (error) {
      // A small system that is singular to working precision, or a lost worker.
      if (error instanceof LtltError) return false;
      throw error;
    }
    this.#pfaffian.multiply(re(move.ratio), im(move.ratio));
    this.#rise = Math.max(1, this.#rise * abs(move.ratio));
    this.#fall = Math.max(1, this.#fall / abs(move.ratio));
    const isRoutine =
      move === this.#rowMove &&
      distance < NOTABLE_RATIO &&
      Math.max(this.#rise, this.#fall) < NOTABLE_RANGE;
    if (isRoutine && ++this.#uncheckedMoves < MOVES_BETWEEN_CHECKS) return true;
    this.#startSpell();
    return !this.#monitor.hasDrifted(state.A, state.inverse);
  }

  /** Computes the inverse and the Pfaffian from the matrix. If it throws, it has changed nothing. */
  #refactor(): void {
    const state = this.#state;
    const { A } = state;
    const inverse = state.inverse.M.rows === A.rows ? state.inverse : this.#emptyInverse(A.rows);
    const pfaffian = repeatable(() => withScratch(() => invertAndPfaffian(A, inverse.M)));
    inverse.clear();
    state.inverse = inverse;
    this.#pfaffian = pfaffian;
    this.#startSpell();
    this.#monitor.calibrate(A, inverse);
  }

  #startSpell(): void {
    this.#uncheckedMoves = 0;
    this.#rise = 1;
    this.#fall = 1;
  }

  #emptyInverse(n: number): DelayedInverse {
    const dtype: Dtype = this.dtype;
    const depth = this.#queueDepth ?? Math.max(4, Math.min(16, Math.ceil(n / 8)));
    return new DelayedInverse(lasting(dtype, n, n), depth);
  }
}
