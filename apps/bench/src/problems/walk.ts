import type { Matrix } from "@ltlt/kernels";
import { randomNumbers, seededRandom } from "./numbers";

/** A fixed sequence of moves, each of which gives a random index a new random row. */
export class Walk {
  readonly row: Float64Array;
  private readonly indices: number[];
  private readonly pool: Float64Array;

  constructor(
    private readonly n: number,
    readonly length: number,
  ) {
    const random = seededRandom(1);
    this.row = new Float64Array(n);
    this.indices = Array.from({ length }, () => Math.floor(random() * n));
    // Rows are windows of one short list, so they lie in cache as a freshly computed row would.
    this.pool = Float64Array.from(
      randomNumbers("float64", n + length, 2),
      (x) => x * (3 / n) ** 0.5,
    );
  }

  /** Puts that move's row into `row`, and returns its index. */
  load(move: number): number {
    const i = this.indices[move];
    this.row.set(this.pool.subarray(move, move + this.n));
    this.row[i] = 0;
    return i;
  }

  /** Makes a move in a row-major matrix. */
  apply(move: number, { data }: Matrix): void {
    const { n, row } = this;
    const i = this.load(move);
    for (let j = 0; j < n; j++) data[j * n + i] = -row[j];
    data.set(row, i * n);
  }

  after(moves: number, start: Matrix): Matrix {
    const A = start.copy();
    for (let move = 0; move < moves; move++) this.apply(move, A);
    return A;
  }
}
