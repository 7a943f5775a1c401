// One elimination that passes through every leading block. Pivots come only from the indices that the
// blocks so far contain, and an index with no stable partner among them waits for later ones.
import {
  applyPairs,
  type Block,
  copy,
  frontPanel,
  STRICTLY_LOWER,
  scale,
  scratch,
  withScratch,
} from "@ltlt/kernels/internal";
import { isZero, re, TRAITS } from "@ltlt/matrix/internal";
import { permutationSign } from "../arithmetic/sequence";
import { roundingsAt } from "../pairs/blocked";
import { type Attempt, FAILED, fillBorder, RecordReader } from "../scaling/estimate";

/** The indices that join the window at a time. */
const STEP = 32;
/** With more waiting than this, the blocks are better taken one by one. */
const LARGEST_WINDOW = 192;
/** Threshold pivots allow multipliers up to this size, which magnify the growth. */
const LARGEST_MULTIPLIER = 4;

/** Hears of pairs (l, x) that have been eliminated. Row i is for `indices[i]`, and pair k starts in row 2k. */
export type Observer = (pairs: Block, indices: Int32Array) => void;

/** The Pfaffian of each leading block of even order, for the strict lower triangle of A, which stays. */
export function sweep(A: Block, largest: number, samples: number, observe?: Observer): Attempt[] {
  return withScratch(() => {
    const elimination = new Sweep(A, largest, samples, observe);
    const attempts: Attempt[] = [];
    for (let end = 0, isAlive = true; end < A.rows && isAlive; ) {
      const start = end;
      end = Math.min(A.rows, start + STEP);
      attempts.push(...elimination.readBlocks(start, end));
      isAlive = end < A.rows && elimination.advance(end);
    }
    return Array.from({ length: A.rows / 2 }, (_, k) => attempts[k] ?? FAILED);
  });
}

/** Invariant: from `first` on, X is the Schur complement of the pivots so far, with a border of probes last. */
class Sweep {
  private readonly X: Block;
  private first = 0;
  /** The index at each place, and that permutation's sign. */
  private readonly indices: Int32Array;
  private sign = 1;
  private growth = 0;
  /** As `RecordReader` takes it: the growth, each sample's corner, and the pivots. */
  private readonly record: Block;
  /** What `frontPanel` works in, and then its labels. */
  private readonly work: Block;

  constructor(
    A: Block,
    private readonly largest: number,
    private readonly samples: number,
    private readonly observe: Observer | undefined,
  ) {
    const [{ dtype, rows: n }, border] = [A, 2 * samples];
    this.X = scratch(dtype, n + border, n + border);
    copy(A, this.X.part(0, 0, n, n), STRICTLY_LOWER);
    fillBorder(this.X.part(n, 0, border, n).transposed());
    scale(this.X.part(n, n, border, border), 0);
    this.indices = new Int32Array(n).map((_, i) => i);
    this.record = scratch(dtype, 1 + samples + n / 2);
    this.work = scratch(dtype, n + border + 4, 3);
  }

  /** The blocks of order start + 2, …, end: each is the pivots so far, times the Pfaffian of a corner of the window. */
  readBlocks(start: number, end: number): Attempt[] {
    const { X, first, record, samples } = this;
    const [{ dtype }, n, width, border] = [X, this.indices.length, end - first, 2 * samples];
    const { parts } = TRAITS[dtype];
    return withScratch(() => {
      const [window, F] = [0, 1].map(() => scratch(dtype, width + border, width + border));
      copy(X.part(first, first, width, width), window.part(0, 0, width, width), STRICTLY_LOWER);
      copy(X.part(n, first, border, width), window.part(width, 0, border, width));
      copy(X.part(n, n, border, border), window.part(width, width, border, border), STRICTLY_LOWER);
      return Array.from({ length: (end - start) / 2 }, (_, k) => {
        const order = start + 2 * k + 2;
        const size = order - first;
        copy(window, F, STRICTLY_LOWER);
        const { sign, growth } = this.eliminate(F, size, F.rows - size, true);
        record.set(0, 0, LARGEST_MULTIPLIER * growth);
        for (let s = 0, at = width; s < samples; s++, at += 2)
          record.set(1 + s, 0, F.get(at + 1, at));
        const reader = new RecordReader(dtype, order, samples, roundingsAt(order));
        const attempt = reader.read(record.store.data, record.offset * parts, parts, this.largest);
        attempt.value.multiply(sign);
        return attempt;
      });
    });
  }

  /** Eliminates what it can of the indices before `end`. False if it can go no further. */
  advance(end: number): boolean {
    const { X, first, indices, samples } = this;
    const F = X.part(first, first, X.rows - first, X.rows - first);
    const { count, sign, growth, labels, hasStopped } = this.eliminate(
      F,
      end - first,
      2 * samples,
      false,
    );
    if (hasStopped) return false;
    const rest = F.rows - count;
    applyPairs(F.part(count, count, rest, rest), F.part(count, 0, rest, count), rest - 2 * samples);
    indices.set(
      labels.map((label) => indices[first + label]),
      first,
    );
    [this.first, this.sign, this.growth] = [first + count, sign, growth];
    return end + STEP - this.first <= LARGEST_WINDOW;
  }

  /**
   * Pivots among the first `size` places of F, which stands for X from `first` on, and writes them into the
   * record. The last `passive` rows have no say in what is stable. With `finishes`, all of F is updated.
   */
  private eliminate(F: Block, size: number, passive: number, finishes: boolean): Panel {
    const { first, indices, work, samples } = this;
    const pivots = this.record.part(1 + samples + first / 2, 0, size / 2, 1);
    for (let k = 0; k < size / 2; k++) pivots.set(k, 0, 0);
    for (let i = 0; i < size; i++) work.set(i, 2, i);
    for (const [row, figure] of [size, passive, this.largest, this.growth].entries())
      work.set(row, 1, figure);
    const end = frontPanel(F, work.part(0, 2, size, 1), pivots, work, 0, +finishes);

    const labels = new Int32Array(size);
    for (let i = 0; i < size; i++) labels[i] = re(work.get(i, 2));
    let count = Math.max(end, 0);
    while (end < 0 && count < size && !isZero(pivots.get(count / 2))) count += 2;
    if (this.observe) {
      const rows = indices.slice(first, first + F.rows - passive);
      for (let i = 0; i < size; i++) rows[i] = indices[first + labels[i]];
      this.observe(F.part(0, 0, rows.length, count), rows);
    }
    const sign = this.sign * permutationSign(labels);
    return { count, labels, sign, growth: re(work.get(3, 1)), hasStopped: end < 0 };
  }
}

interface Panel {
  /** The places that were eliminated. */
  readonly count: number;
  /** Where each place came from. */
  readonly labels: Int32Array;
  /** These two are for all the pivots so far. */
  readonly sign: number;
  readonly growth: number;
  /** At a column that is zero, or not finite. */
  readonly hasStopped: boolean;
}
