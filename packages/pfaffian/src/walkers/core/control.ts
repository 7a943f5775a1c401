// What both walkers share: the pending proposal, the Pfaffian, and when to trust the updates.
import { type LogPfaffian, Wide } from "@ltlt/factor/internal";
import { type Block, repeatable, scratch, withScratch } from "@ltlt/kernels/internal";
import { type Dtype, LtltError, type Scalar, type SkewOptions } from "@ltlt/matrix";
import {
  checkNonNegative,
  checkPositiveInteger,
  checkSkewOptions,
  skewOptionNames,
  TRAITS,
} from "@ltlt/matrix/internal";
import type { Alternating } from "./alternating";
import { type Move, scalarIn } from "./move";
import type { Table } from "./table";

/** The options of both walkers. For `PfaffianUpdater`, `tolerance` also applies to proposed rows. */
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

/** What a walker has done so far. */
export interface WalkerStatistics {
  proposed: number;
  accepted: number;
  /** Without the first factorization. */
  refactorings: number;
  /** The residual at the last check of the updates; see `driftTolerance`. */
  drift: number;
}

export function checkWalkerOptions(options: UpdaterOptions): void {
  checkSkewOptions(options, skewOptionNames("queueDepth", "driftTolerance"));
  checkPositiveInteger("queueDepth", options.queueDepth);
  checkNonNegative("driftTolerance", options.driftTolerance);
}

/** A kind of walker. `refactor` and the residuals are called inside `withScratch`. */
export interface System {
  readonly table: Table;
  clone(): System;
  /** Computes the derived matrix afresh, and returns the Pfaffian. If it throws, it has changed nothing. */
  refactor(): Wide;
  /** Puts derived·x into y, and then a vector that is zero but for round-off into x. */
  residual(x: Block, y: Block): void;
  /** The same for the transposed residual, if that is cheaper, but y tells nothing. x is always one probe. */
  transposedResidual?(x: Block, y: Block): void;
}

/** A check costs as much as two accepted row moves. */
const MOVES_BETWEEN_CHECKS = 64;
/** A ratio this far from 1 costs digits: the drift is checked at once. */
const NOTABLE_RATIO = 1e2;
/** So is it when the Pfaffian has ranged over this factor since the last check, in steps of any size. */
const NOTABLE_RANGE = 1e3;
/** A ratio this far from 1 is not trusted: the new matrix is factored afresh. */
const EXTREME_RATIO = 1e4;
/** An ill-conditioned matrix cannot meet the tolerance; it may err this much more than when fresh. */
const ALLOWED_GROWTH = 16;

export class Control<State extends System> {
  private pfaffian = new Wide();
  private statistics: WalkerStatistics = { proposed: 0, accepted: 0, refactorings: -1, drift: 0 };
  private proposal: Move | undefined;
  /** Stays set if a change is stopped by an interrupt, which runs no `catch`. */
  private isMidway = false;
  private uncheckedMoves = 0;
  /** |Pf| over its least, and its greatest over |Pf|, since the last check. */
  private rise = 1;
  private fall = 1;
  /** What a fresh derived matrix achieved. */
  private fresh = { residual: 0, size: 1 };

  constructor(
    private readonly system: State,
    private readonly tolerance: number | undefined,
  ) {}

  get state(): State {
    this.checkWhole();
    return this.system;
  }

  private checkWhole(): void {
    if (!this.isMidway) return;
    throw new LtltError(
      "BAD_STATE",
      "this walker was interrupted in the middle of a change; make a new one from a checkpoint",
    );
  }

  logPfaffian<D extends Dtype>(): LogPfaffian<D> {
    return this.pfaffian.toLog(this.state.table.dtype as D);
  }

  counts(): WalkerStatistics {
    return { ...this.statistics };
  }

  /** A move in which to make a proposal, without harm to the pending one. */
  spare<Kind extends Move>(moves: Alternating<Kind, State>): Kind {
    return moves.besides(this.proposal, this.state);
  }

  /** A copy, without the proposal. */
  clone(): Control<State> {
    const system = this.state.clone() as State;
    const own = { pfaffian: this.pfaffian.copy(), statistics: { ...this.statistics } };
    return Object.assign(new Control(system, this.tolerance), this, own, {
      system,
      proposal: undefined,
    });
  }

  /** Makes the move the pending proposal, and returns its ratio. */
  hold<D extends Dtype>(move: Move): Scalar<D> {
    this.proposal = move;
    this.statistics.proposed++;
    return scalarIn(this.system.table, move);
  }

  reject(): void {
    this.proposal = undefined;
  }

  accept(): void {
    const { table } = this.state;
    const move = this.proposal;
    if (move === undefined)
      throw new LtltError("BAD_STATE", "nothing to accept; call propose first");
    const size = move.im === 0 ? Math.abs(move.re) : Math.hypot(move.re, move.im);
    if (size === 0) {
      throw new LtltError(
        "SINGULAR",
        "cannot accept a zero ratio: the matrix would be singular; reject it",
      );
    }
    table.enter();
    // Random terms cancel by about √n. Far more than that, and the ratio may be mere round-off.
    const distance = Math.max(size, 1 / size, move.prepare() / Math.sqrt(table.order + 1));
    const [rise, fall] = [Math.max(1, this.rise * size), Math.max(1, this.fall / size)];
    const isUpdated = distance < EXTREME_RATIO;
    const isRoutine =
      distance < NOTABLE_RATIO &&
      Math.max(rise, fall) < NOTABLE_RANGE &&
      this.uncheckedMoves < MOVES_BETWEEN_CHECKS;
    this.isMidway = true;
    try {
      move.change(!isRoutine);
    } catch (error) {
      this.isMidway = false;
      throw error;
    }
    try {
      if (isUpdated && tryUpdate(move) && (isRoutine || !this.hasDrifted())) {
        this.pfaffian.multiply(move.re, move.im);
      } else this.renew();
    } catch (error) {
      move.undo();
      if (isUpdated) this.renew();
      this.isMidway = false;
      throw error;
    }
    this.uncheckedMoves = isRoutine ? this.uncheckedMoves + 1 : 0;
    this.rise = isRoutine ? rise : 1;
    this.fall = isRoutine ? fall : 1;
    this.statistics.accepted++;
    this.proposal = undefined;
    this.isMidway = false;
  }

  /** If it throws, it has changed nothing. */
  refactor(): void {
    this.checkWhole();
    this.isMidway = true;
    try {
      this.renew();
    } finally {
      this.isMidway = false;
    }
  }

  private renew(): void {
    this.pfaffian = repeatable(() => withScratch(() => this.system.refactor()));
    this.system.table.restart();
    this.statistics.refactorings++;
    this.fresh = this.measure("residual");
  }

  private hasDrifted(): boolean {
    const tolerance = this.tolerance ?? defaultTolerance(this.system.table);
    if (this.system.transposedResidual) {
      this.statistics.drift = this.measure("transposedResidual").residual;
      if (this.statistics.drift <= tolerance) return false;
    }
    const { residual, size } = this.measure("residual");
    this.statistics.drift = residual;
    // As the inverse shrinks, so does what a fresh one would achieve.
    const attainable = this.fresh.residual * Math.min(1, size / this.fresh.size);
    return !(residual <= Math.max(tolerance, ALLOWED_GROWTH * attainable));
  }

  private measure(form: "residual" | "transposedResidual"): { residual: number; size: number } {
    const { dtype, order, parts } = this.system.table;
    if (order === 0) return { residual: 0, size: 1 };
    return withScratch(() => {
      const vectors = scratch(dtype, order, 2);
      const [x, y] = [vectors.column(0), vectors.column(1)];
      const { data } = x.store;
      // Multiples of the golden ratio share no pattern with a lattice.
      for (let i = 0, at = x.offset * parts; i < order; i++, at += parts) {
        const multiple = (i + 1) * 0.6180339887498949;
        data[at + parts - 1] = 0;
        data[at] = (multiple - Math.floor(multiple)) * 2 - 1;
      }
      this.system[form]?.(x, y);
      return { residual: largestPartOf(x), size: largestPartOf(y) };
    });
  }
}

/** False if a worker was lost. */
function tryUpdate(move: Move): boolean {
  try {
    move.updateDerived();
    return true;
  } catch (error) {
    if (error instanceof LtltError) return false;
    throw error;
  }
}

/** Even a good matrix has a condition that grows as n, and sums whose round-off grows as √n. */
function defaultTolerance({ dtype, order }: Table): number {
  const perUnit = TRAITS[dtype].Storage === Float64Array ? 2.5e-11 : 2.5e-6;
  return Math.min(1e-2, perUnit * order * Math.sqrt(order));
}

/** NaN if there is one. */
function largestPartOf({ store, offset, rows }: Block): number {
  const { parts } = TRAITS[store.dtype];
  const { data } = store;
  let [largest, poison] = [0, 0];
  for (let at = offset * parts; at < (offset + rows) * parts; at++) {
    if (Math.abs(data[at]) > largest) largest = Math.abs(data[at]);
    poison += data[at] * 0;
  }
  return largest + poison;
}
