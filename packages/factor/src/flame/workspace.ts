import { type Block, parallel, scratch, swapRows, threadsFor } from "@ltlt/kernels/internal";
import { moveOn, partition, type Range, type Repartition, range, repartition } from "./ranges";

/** The columns of workspace that `swapRows` needs. */
const SWAP_ROOM = 5;

/** Columns of X that lack the row swaps from `firstSwap` on. */
interface Retired {
  readonly columns: Range;
  readonly firstSwap: number;
}

/**
 * A factorization under way, in place. Once column j of X is eliminated it holds column j + 1 of
 * L, from its literal 1 down, so any block of L on or below the diagonal is a plain view.
 */
export class Workspace {
  readonly order: number;
  /** All columns that have anything to eliminate. */
  readonly columns: Range;
  /** Only columns 1 and up can be viewed. */
  readonly L: Block;
  /** τ[j] = T[j+1, j] */
  readonly tau: Block;
  /** Two vectors for kernels to work in. */
  readonly spare: Block;
  /** Index i was swapped with `swaps[i]`. */
  readonly swaps: number[];
  /** Row swaps reach the columns of X from this one on at once, and the others in `settle`. */
  live = 0;
  private readonly retired: Retired[] = [];
  private loopDepth = 0;

  constructor(
    readonly X: Block,
    readonly isPivoting: boolean,
    private readonly afterIteration?: (f: Workspace, panel: Range) => void,
  ) {
    this.order = X.rows;
    this.columns = range(0, this.order - 1);
    this.L = X.part(0, -1, this.order, this.order);
    this.tau = scratch(X.dtype, this.columns.end);
    this.spare = scratch(X.dtype, this.order, 2);
    this.swaps = identity(this.order);
  }

  /** Whether someone is to hear of each iteration of the loop that would begin now. */
  get isWatched(): boolean {
    return this.afterIteration !== undefined && this.loopDepth === 0;
  }

  /** The indices from i on. */
  from(i: number): Range {
    return range(i, this.order);
  }

  /** The subdiagonal of T's block on some indices. */
  T(indices: Range): Block {
    return this.tau.column(0, range(indices.start, indices.end - 1));
  }

  /** The loop of every algorithm: traverses `columns`, `width` at a time. */
  *traverse(columns: Range, width: number): Generator<Repartition, void> {
    this.loopDepth++;
    for (let lines = partition(columns); lines.middle < lines.end; ) {
      const exposed = repartition(lines, width);
      yield exposed;
      lines = moveOn(lines, exposed);
      if (this.loopDepth === 1) this.afterIteration?.(this, exposed.panel);
    }
    this.loopDepth--;
  }

  /**
   * Declares, with the columns before k eliminated, that L's columns before k are not read again.
   * Their row swaps can then wait for one pass at the end, which walks down columns.
   */
  retire(k: number): void {
    if (!this.isPivoting) return;
    this.retired.push({ columns: range(this.live, k - 1), firstSwap: k + 1 });
    this.live = k - 1;
  }

  /** Makes the row swaps that were put off, in X or in a copy of it. */
  settle(X: Block): void {
    const { order, retired } = this;
    if (retired.length === 0) return;
    const swaps = scratch(X.dtype, order);
    for (let i = 0; i < order; i++) swaps.set(i, 0, this.swaps[i]);
    const work = 16 * order * order;
    const tasks = Math.min(retired.length, threadsFor(work));
    const room = scratch(X.dtype, order, SWAP_ROOM * tasks);
    parallel(tasks, work, (task) => {
      for (let index = task; index < retired.length; index += tasks) {
        const { columns, firstSwap } = retired[index];
        swapRows(
          X.view(this.from(0), columns),
          swaps,
          room.part(0, SWAP_ROOM * task, order, SWAP_ROOM),
          firstSwap,
        );
      }
    });
  }

  /** The paper's pivot vector. */
  pivots(): number[] {
    const pivots = this.swaps.slice();
    for (let k = 0; k < pivots.length; k++) pivots[k] -= k;
    return pivots;
  }

  /** (P X Pᵀ)[i][j] = X[permutation[i]][permutation[j]] */
  permutation(): number[] {
    const permutation = identity(this.order);
    for (let i = 0; i < this.order; i++) {
      const index = permutation[i];
      permutation[i] = permutation[this.swaps[i]];
      permutation[this.swaps[i]] = index;
    }
    return permutation;
  }
}

let counting: number[] = [];

/** A copy of a list is much faster to make than a new one. */
function identity(order: number): number[] {
  if (counting.length !== order) counting = Array.from({ length: order }, (_, i) => i);
  return counting.slice();
}

/**
 * Eliminates the columns of `panel` and updates no column outside it. L's columns before `pending`
 * have been applied to X; `pending` is the panel's first index, or the one after it.
 */
export type PanelAlgorithm = (f: Workspace, panel: Range, pending: number) => void;

export type BlockedAlgorithm = (
  f: Workspace,
  blockSize: number,
  factorPanel: PanelAlgorithm,
) => void;
