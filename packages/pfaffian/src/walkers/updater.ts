import type { LogPfaffian } from "@ltlt/factor";
import { scratch, withScratch } from "@ltlt/kernels/internal";
import {
  type Dtype,
  type DtypeOf,
  LtltError,
  Matrix,
  type MatrixInput,
  type Scalar,
  type Storage,
  type VectorInput,
} from "@ltlt/matrix";
import {
  allocateStorage,
  isList,
  isStorageOf,
  operandOf,
  show,
  skewTolerance,
} from "@ltlt/matrix/internal";
import { Alternating } from "./core/alternating";
import {
  Control,
  checkWalkerOptions,
  type UpdaterOptions,
  type WalkerStatistics,
} from "./core/control";
import { depthForRows, loadTable } from "./core/load";
import { type Move, scalarIn } from "./core/move";
import { selected } from "./core/select";
import { LowRankMove } from "./rows/low-rank-move";
import { checkIndex } from "./rows/read-row";
import { RemoveMove } from "./rows/remove-move";
import { RowMove } from "./rows/row-move";
import { RowsMove } from "./rows/rows-move";
import { MatrixState } from "./rows/state";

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
  readonly #control: Control<MatrixState>;
  readonly #row = new Alternating((state: MatrixState) => new RowMove(state));
  readonly #rows = new Alternating((state: MatrixState) => new RowsMove(state));
  readonly #lowRank = new Alternating((state: MatrixState) => new LowRankMove(state));
  readonly #remove = new Alternating((state: MatrixState) => new RemoveMove(state));

  /** Copies A. Throws `SINGULAR` if it is singular, or so nearly that no ratio would have a right digit. */
  constructor(A: Input, options: UpdaterOptions = {}) {
    const source: unknown = A;
    if (source instanceof PfaffianUpdater) {
      this.#control = source.#control.clone();
    } else {
      checkWalkerOptions(options);
      const matrix = Matrix.from(A);
      const { table } = loadTable(matrix, options, depthForRows(matrix.rows));
      const state = new MatrixState(table, skewTolerance(matrix.dtype, options));
      this.#control = new Control(state, options.driftTolerance);
      this.#control.refactor();
    }
    this.dtype = this.#control.state.table.dtype as D;
  }

  /** The order of the current matrix. */
  get order(): number {
    return this.#control.state.table.order;
  }

  /**
   * Proposes that row i become `row`, and column i its negative; `row[i]` must be 0. A complex row
   * may be 2n interleaved numbers. It takes O(n × queue) time.
   */
  propose(i: number, row: VectorInput): Scalar<D> {
    return this.#control.hold(this.#next(this.#row).propose(i, row));
  }

  /** Proposes that several rows change at once, with their columns. Where they cross they must be skew. */
  proposeRows(indices: ArrayLike<number>, rows: readonly VectorInput[]): Scalar<D> {
    if (!isList(indices) || !Array.isArray(rows) || indices.length !== rows.length) {
      throw new LtltError(
        "SHAPE",
        `expected a row for each index, got ${show(indices)} and ${show(rows)}`,
      );
    }
    return this.#control.hold(this.#next(this.#rows).replace(indices, rows));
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
    return this.#control.hold(this.#next(this.#lowRank).propose(first, second));
  }

  /** Proposes two more indices, n and n + 1, given their rows of the new matrix, each n + 2 long. */
  proposeAppend(first: VectorInput, second: VectorInput): Scalar<D> {
    return this.#control.hold(this.#next(this.#rows).append([first, second]));
  }

  /** Proposes to delete rows and columns p and q. The other indices keep their order. */
  proposeRemove(p: number, q: number): Scalar<D> {
    return this.#control.hold(this.#next(this.#remove).propose(p, q));
  }

  /** Makes the proposed change. Throws `BAD_STATE` if there is none, and `SINGULAR` for a zero ratio. */
  accept(): void {
    this.#control.accept();
  }

  /** Drops the proposal, if there is one. */
  reject(): void {
    this.#control.reject();
  }

  /** The Pfaffian of the current matrix, as a sign and a logarithm. */
  logPfaffian(): LogPfaffian<D> {
    return this.#control.logPfaffian();
  }

  /** A copy of the current inverse. */
  inverse(): Matrix<D> {
    return selected(this.#control.state.table, "derived", this.#control.state.places, this.order);
  }

  /** Entry (i, j) of the inverse, in O(queue) time. */
  inverseEntry(i: number, j: number): Scalar<D> {
    const { table, places } = this.#control.state;
    checkIndex(i, this.order);
    checkIndex(j, this.order);
    table.read(places[i], places[j]);
    return scalarIn(table, table);
  }

  /** Column j of the inverse, complex entries interleaved, in O(n × queue) time. It fills `target`, if given. */
  inverseColumn(
    j: number,
    target: Storage<D> = allocateStorage(this.dtype, this.order),
  ): Storage<D> {
    const { table, places } = this.#control.state;
    const { order, parts } = table;
    checkIndex(j, order);
    if (!isStorageOf(this.dtype, target) || target.length !== order * parts) {
      throw new LtltError(
        "SHAPE",
        `expected a typed array for ${order} ${this.dtype} values, got ${show(target)}`,
      );
    }
    table.enter();
    withScratch(() => {
      const column = scratch(this.dtype, order);
      table.column(places[j], column);
      for (let at = 0; at < target.length; at++) {
        target[at] =
          column.store.data[
            (column.offset + places[at >> (parts - 1)]) * parts + (at & (parts - 1))
          ] + 0;
      }
    });
    return target;
  }

  /** A copy of the current matrix. */
  matrix(): Matrix<D> {
    return selected(this.#control.state.table, "given", this.#control.state.places, this.order);
  }

  /** An independent walker in the same state, without the pending proposal, in O(n²) time. */
  clone(): PfaffianUpdater<Input, D> {
    return new PfaffianUpdater(this as unknown as Input);
  }

  /** Computes the inverse and the Pfaffian afresh, in O(n³) time. */
  refactor(): void {
    this.#control.refactor();
  }

  statistics(): WalkerStatistics {
    return this.#control.counts();
  }

  #next<Kind extends Move>(moves: Alternating<Kind, MatrixState>): Kind {
    this.#control.state.table.enter();
    return this.#control.spare(moves);
  }
}
