import {
  applyPairs,
  type Block,
  copy,
  delayedColumn,
  delayedProduct,
  lasting,
  repeatable,
  transfer,
} from "@ltlt/kernels/internal";
import type { Dtype, Matrix, Scalar } from "@ltlt/matrix";
import { reindexed, skewMatrix } from "./triangle";

/** A skew inverse with its latest changes still queued: M + Σ l·xᵀ − x·lᵀ over pairs (l, x). */
export class DelayedInverse {
  private readonly slots: Block;
  private queued = 0;

  /** `M` holds the inverse in its strict lower triangle; `depth` pairs may wait. */
  constructor(
    readonly M: Block,
    private readonly depth: number,
  ) {
    this.slots = lasting(M.dtype, M.rows, 2 * depth);
  }

  /** Column j, in time O(n × queue); see `delayedColumn`. */
  column(j: number, target: Block): void {
    delayedColumn(this.M, this.pairs(), j, target);
  }

  /** y := α·inverse·x */
  times(alpha: Scalar, x: Block, y: Block): void {
    delayedProduct(this.M, this.pairs(), x, y, alpha);
  }

  /** Where the x of the next `add` must be put. */
  nextX(): Block {
    return this.slots.column(this.queued + 1);
  }

  /** Adds l·xᵀ − x·lᵀ. A full queue is applied by one skew rank-2k update. */
  add(l: Block): void {
    copy(l, this.slots.column(this.queued));
    this.queued += 2;
    if (this.queued < this.slots.columns) return;
    applyPairs(this.M, this.pairs());
    this.queued = 0;
  }

  /** Forgets the queue, when M has been computed afresh. */
  clear(): void {
    this.queued = 0;
  }

  /** A copy on other indices; see `reindexed`. */
  reindexed(indices: readonly number[]): DelayedInverse {
    const result = new DelayedInverse(reindexed(this.M, indices), this.depth);
    result.queued = this.queued;
    for (const [i, index] of indices.entries()) {
      if (index < this.M.rows) transfer(this.slots.row(index), result.slots.row(i));
    }
    return result;
  }

  toMatrix<D extends Dtype>(dtype: D): Matrix<D> {
    return repeatable(() => skewMatrix(dtype, this.M, (full) => applyPairs(full, this.pairs())));
  }

  private pairs(): Block {
    return this.slots.part(0, 0, this.slots.rows, this.queued);
  }
}
