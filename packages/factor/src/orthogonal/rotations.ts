// The sweeps of the QR iteration, applied to Q in waves. Rotation i of sweep s needs only those with
// a sum i + s that is no larger, so many sweeps can cross a few columns while these are in the cache.
import { Block, type Range, type Rotations, rotateColumns, scratch } from "@ltlt/kernels/internal";
import { TRAITS } from "@ltlt/matrix/internal";
import type { Sweep } from "./bidiagonal";

/** About this many rotations wait. */
const QUEUE = 32768;
/** A wave has 2^this values of i + s. */
const WAVE_BITS = 4;

/** The waiting rotations of Q's even columns, or of its odd ones. */
class Queue {
  private count = 0;
  private sweeps: Range[] = [];
  private readonly c: Float64Array;
  private readonly s: Float64Array;
  /** Two lists, so that one can be filled while the other is in use. */
  private readonly lists: Block[];

  constructor(private readonly columns: Block) {
    const capacity = columns.columns + Math.min(QUEUE, columns.columns ** 2);
    [this.c, this.s] = [new Float64Array(capacity), new Float64Array(capacity)];
    this.lists = [0, 1].map(() => {
      const { store, offset } = scratch(columns.dtype, 3 * capacity);
      return new Block(store, offset, 3, capacity, 1, 3);
    });
  }

  hasRoomFor({ start, end }: Range): boolean {
    return this.count + end - start <= this.c.length;
  }

  add({ start, end, angles: { c, s } }: Sweep): void {
    for (let i = start, k = this.count; i < end; i++, k++) {
      this.c[k] = c[i];
      this.s[k] = s[i];
    }
    this.count += end - start;
    this.sweeps.push({ start, end });
  }

  /** Empties the queue into a list, in the order of the waves. */
  drain(): Rotations {
    const { count, sweeps, c, s } = this;
    const [sorted] = this.lists.reverse();
    const starts = new Int32Array(((this.columns.columns + sweeps.length) >> WAVE_BITS) + 2);
    for (let sweep = 0; sweep < sweeps.length; sweep++) {
      const { start, end } = sweeps[sweep];
      for (let i = start; i < end; i++) starts[((i + sweep) >> WAVE_BITS) + 1]++;
    }
    for (let wave = 1; wave < starts.length; wave++) starts[wave] += starts[wave - 1];
    const { data } = sorted.store;
    const { parts } = TRAITS[sorted.dtype];
    const { offset, columnStride } = sorted;
    for (let sweep = 0, k = 0; sweep < sweeps.length; sweep++) {
      const { start, end } = sweeps[sweep];
      for (let i = start; i < end; i++, k++) {
        const at = (offset + starts[(i + sweep) >> WAVE_BITS]++ * columnStride) * parts;
        data[at] = i;
        data[at + parts] = c[k];
        data[at + 2 * parts] = s[k];
      }
    }
    this.count = 0;
    this.sweeps = [];
    return { Q: this.columns, list: sorted.part(0, 0, 3, count) };
  }
}

/** Applies the rotations of B's rows to Q's even columns, and those of its columns to the odd ones. Inside `withScratch`. */
export function applySweeps(Q: Block, sweeps: Iterable<Sweep>): void {
  const [even, odd] = [0, 1].map((first) => new Queue(Q.everyColumn(first, 2)));
  rotateColumns(batchesOf(sweeps, even, odd));
}

function* batchesOf(
  sweeps: Iterable<Sweep>,
  even: Queue,
  odd: Queue,
): Generator<Rotations[], void> {
  for (const sweep of sweeps) {
    const queue = sweep.side === "rows" ? even : odd;
    if (!queue.hasRoomFor(sweep)) yield [even.drain(), odd.drain()];
    queue.add(sweep);
  }
  yield [even.drain(), odd.drain()];
}
