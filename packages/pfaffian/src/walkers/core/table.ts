import {
  applyPairs,
  Block,
  clearIndex,
  copy,
  delayedColumn,
  delayedProduct,
  lasting,
  mirrorSkew,
  queueHop,
  reside,
  STRICTLY_LOWER,
  scratch,
  skmv,
  symmetricSwap,
  transfer,
} from "@ltlt/kernels/internal";
import type { Dtype, Scalar } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";

/**
 * A walker's two skew matrices, in one square. Above the diagonal lies the given one. Below it lies
 * the derived one, such as the inverse, with its latest changes still queued: M + Σ l·xᵀ − x·lᵀ.
 */
export class Table {
  readonly parts: 1 | 2;
  /** What `read` found. */
  re = 0;
  im = 0;
  /** The derived matrix without the queue, as a strict lower triangle. */
  M: Block;
  /** The square, with room for a larger order, and then the queue. */
  private whole: Block;
  private queued = 0;

  /** `depth` pairs may wait. */
  constructor(
    readonly dtype: Dtype,
    order: number,
    private readonly depth: number,
  ) {
    this.parts = TRAITS[dtype].parts;
    this.whole = lasting(dtype, order, order + 2 * depth);
    this.M = this.whole.part(0, 0, order, order);
  }

  get order(): number {
    return this.M.rows;
  }

  /** The given matrix, as a strict lower triangle. */
  get given(): Block {
    return this.M.transposed();
  }

  /** To be called before kernels work on the table. */
  enter(): void {
    reside(this.whole.store);
  }

  clone(): Table {
    const twin = new Table(this.dtype, this.whole.rows, this.depth);
    twin.whole.store.data.set(this.whole.store.data);
    twin.queued = this.queued;
    twin.resize(this.order);
    return twin;
  }

  /** New indices hold garbage; those that were dropped come back as they were. */
  resize(order: number): void {
    if (order > this.whole.rows) {
      const room = order + 2 * Math.ceil(order / 16);
      const larger = lasting(this.dtype, room, room + 2 * this.depth);
      transfer(this.M, larger.part(0, 0, this.order, this.order));
      transfer(this.pairs(), larger.part(0, room, this.order, this.queued));
      this.whole = larger;
    }
    this.M = this.whole.part(0, 0, order, order);
  }

  /** Entry (i, j) of the derived matrix, in time O(queue). */
  read(i: number, j: number): void {
    const { whole, parts } = this;
    const { data } = whole.store;
    const step = whole.columnStride * parts;
    const sign = Math.sign(i - j);
    const at = i > j ? j * step + i * parts : i * step + j * parts;
    let re = i === j ? 0 : sign * data[at];
    let a = whole.rows * step + i * parts;
    let b = whole.rows * step + j * parts;
    const end = i === j ? a : a + this.queued * step;
    if (parts === 1) {
      for (; a < end; a += 2 * step, b += 2 * step)
        re += data[a] * data[b + step] - data[a + step] * data[b];
    } else {
      let im = i === j ? 0 : sign * data[at + 1];
      for (; a < end; a += 2 * step, b += 2 * step) {
        const c = a + step;
        const d = b + step;
        re +=
          data[a] * data[d] -
          data[a + 1] * data[d + 1] -
          (data[c] * data[b] - data[c + 1] * data[b + 1]);
        im +=
          data[a] * data[d + 1] +
          data[a + 1] * data[d] -
          (data[c] * data[b + 1] + data[c + 1] * data[b]);
      }
      this.im = im;
    }
    this.re = re;
  }

  /** Column j of the derived matrix, in time O(n × queue); see `delayedColumn`. */
  column(j: number, target: Block): void {
    delayedColumn(this.M, this.pairs(), j, target);
  }

  /** y := α·derived·x */
  times(alpha: Scalar, x: Block, y: Block): void {
    delayedProduct(this.M, this.pairs(), x, y, alpha);
  }

  /** y += α·given·x */
  addGivenTimes(alpha: Scalar, x: Block, y: Block): void {
    skmv(alpha, this.given, x, y);
  }

  /** Where the next pair (l, x) must be put. */
  nextPair(): Block {
    return this.whole.part(0, this.whole.rows + this.queued, this.order, 2);
  }

  /** Queues that pair. A full queue is applied by one skew rank-2k update. */
  push(): void {
    this.queued += 2;
    if (this.queued < 2 * this.depth) return;
    applyPairs(this.M, this.pairs());
    this.queued = 0;
  }

  /** See `queueHop`. */
  hop(from: number, to: number): void {
    queueHop(this.M, this.pairs(this.queued + 2), from, to);
    this.push();
  }

  /** Makes row and column j of the derived matrix zero. */
  clear(j: number): void {
    clearIndex(this.M, this.pairs(), j);
  }

  /** Swaps indices a < b of the derived matrix. */
  swap(a: number, b: number): void {
    symmetricSwap(this.M, a, b);
    const pairs = this.pairs();
    const { data } = pairs.store;
    for (let c = 0; c < pairs.columns; c++) {
      for (let part = 0; part < this.parts; part++) {
        const first = pairs.position(a, c) * this.parts + part;
        const second = pairs.position(b, c) * this.parts + part;
        const value = data[first];
        data[first] = data[second];
        data[second] = value;
      }
    }
  }

  /** Forgets the queue, when M has been computed afresh. */
  restart(): void {
    this.queued = 0;
  }

  /** One of the two matrices in full, inside `withScratch`. */
  full(which: "given" | "derived"): Block {
    const full = scratch(this.dtype, this.order, this.order);
    copy(which === "given" ? this.given : this.M, full, STRICTLY_LOWER);
    if (which === "derived") applyPairs(full, this.pairs());
    mirrorSkew(full);
    return full;
  }

  private pairs(columns: number = this.queued): Block {
    const { store, rows, columnStride } = this.whole;
    return new Block(store, rows * columnStride, this.order, columns, 1, columnStride);
  }
}
