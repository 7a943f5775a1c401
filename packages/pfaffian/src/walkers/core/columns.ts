import { type Block, lasting, reside } from "@ltlt/kernels/internal";
import type { Dtype } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";

/** Vectors that are kept from move to move, and grow only when a move needs more. */
export class Columns {
  private room: Block | undefined;

  constructor(private readonly dtype: Dtype) {}

  /** They hold what they held, unless they have had to grow. */
  take(rows: number, count: number): Block {
    const { room } = this;
    if (room === undefined || room.rows < rows || room.columns < count) {
      this.room = lasting(
        this.dtype,
        Math.max(room?.rows ?? 0, rows + (rows >> 3) + 2),
        Math.max(room?.columns ?? 1, count),
      );
    }
    const kept = this.room as Block;
    reside(kept.store);
    return kept.part(0, 0, rows, count);
  }
}

/** A dot product without conjugation, and the sum of its terms' sizes. */
export class Dot {
  re = 0;
  im = 0;
  magnitude = 0;

  /** Of column a of X and column b of Y, over X's rows. */
  of(X: Block, a: number, Y: Block, b: number): this {
    const { parts } = TRAITS[X.dtype];
    const [x, y] = [X.store.data, Y.store.data];
    const [p, q] = [X.position(0, a) * parts, Y.position(0, b) * parts];
    let [re, im, magnitude] = [0, 0, 0];
    for (let k = 0; parts === 1 && k < X.rows; k++) {
      const term = x[p + k] * y[q + k];
      re += term;
      magnitude += Math.abs(term);
    }
    for (let k = 0; parts === 2 && k < 2 * X.rows; k += 2) {
      const real = x[p + k] * y[q + k] - x[p + k + 1] * y[q + k + 1];
      const imaginary = x[p + k] * y[q + k + 1] + x[p + k + 1] * y[q + k];
      re += real;
      im += imaginary;
      magnitude += Math.abs(real) + Math.abs(imaginary);
    }
    this.re = re;
    this.im = im;
    this.magnitude = magnitude;
    return this;
  }
}

/** Makes row i of Y minus the unit vector of column c. */
export function putMinusUnit(Y: Block, i: number, c: number): void {
  for (let column = 0; column < Y.columns; column++) Y.set(i, column, column === c ? -1 : 0);
}
