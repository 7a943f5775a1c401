// The sweeps of the QR iteration, applied to Q in waves. Rotation i of sweep s needs only those with
// a sum i + s that is no larger, so many sweeps can cross a few columns while these are in the cache.
import { type Block, rotateColumns, scratch } from "@ltlt/kernels/internal";
import { TRAITS } from "@ltlt/matrix/internal";
import type { Rotate } from "./bidiagonal";

/** Rotations wait until there are this many. */
const QUEUE = 8192;
/** A wave has 2^this values of i + s. */
const WAVE_BITS = 4;

/** The waiting rotations of Q's even columns, or of its odd ones. */
class Queue {
  private count = 0;
  private sweep = 0;
  private readonly lines: Int32Array;
  private readonly waves: Int32Array;
  private readonly angles: Float64Array;
  private readonly sorted: Block;

  constructor(private readonly columns: Block) {
    const capacity = Math.min(QUEUE, columns.columns ** 2 + 1);
    [this.lines, this.waves] = [new Int32Array(capacity), new Int32Array(capacity)];
    this.angles = new Float64Array(2 * capacity);
    this.sorted = scratch(columns.dtype, 3, capacity);
  }

  add(i: number, c: number, s: number): void {
    const k = this.count++;
    if (k > 0 && i <= this.lines[k - 1]) this.sweep++;
    this.lines[k] = i;
    this.waves[k] = (i + this.sweep) >> WAVE_BITS;
    this.angles[2 * k] = c;
    this.angles[2 * k + 1] = s;
    if (this.count === this.lines.length) this.flush();
  }

  flush(): void {
    const { count, lines, waves, angles, sorted } = this;
    if (count === 0) return;
    const starts = new Int32Array(((this.columns.columns + this.sweep) >> WAVE_BITS) + 2);
    for (let k = 0; k < count; k++) starts[waves[k] + 1]++;
    for (let wave = 1; wave < starts.length; wave++) starts[wave] += starts[wave - 1];
    const { data } = sorted.store;
    const { parts } = TRAITS[sorted.dtype];
    for (let k = 0; k < count; k++) {
      const at = sorted.position(0, starts[waves[k]]++) * parts;
      data[at] = lines[k];
      data[at + parts] = angles[2 * k];
      data[at + 2 * parts] = angles[2 * k + 1];
    }
    rotateColumns(this.columns, sorted.part(0, 0, 3, count));
    this.count = 0;
    this.sweep = 0;
  }
}

/** Applies the rotations of B's rows to Q's even columns, and those of its columns to the odd ones. Inside `withScratch`. */
export function withRotations(Q: Block, body: (rotate: Rotate) => void): void {
  const [even, odd] = [0, 1].map((first) => new Queue(Q.everyColumn(first, 2)));
  body((side, i, c, s) => (side === "rows" ? even : odd).add(i, c, s));
  even.flush();
  odd.flush();
}
