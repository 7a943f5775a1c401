// The Pfaffian-only loop for numbers that the kernels lack: left-looking, on sparse rows, in plain
// JavaScript. With the pivot a = A[p, q], r = A[p, :]/a and s = A[q, :], row i gains s[i]·r − r[i]·s.
import type { Pattern } from "../scaling/graph";
import { permutationSign } from "./sequence";

/** The entries of a row that are not zero. Each takes the arithmetic's `width` in `values`. */
export interface Row<T> {
  readonly indices: number[];
  readonly values: T[];
}

/** A kind of number. It has one accumulator for each index, and keeps the product of the pivots. */
export interface Arithmetic<T> {
  readonly width: number;
  /** Puts the graph's entry k, which is (i, j), into the empty accumulator j. */
  load(k: number, i: number, j: number): void;
  /** Adds sign·weight·row to the accumulators. The weight lies in `weights` from `at` on. */
  addMultiple(row: Row<T>, weights: T[], at: number, sign: 1 | -1): void;
  /** Empties accumulator j into the row, unless it is zero. */
  collect(j: number, row: Row<T>): void;
  /** Whether each of the row's entries is large enough to be its pivot. */
  fitAsPivot(row: Row<T>): (position: number) => boolean;
  /** Multiplies the product by the pivot, which lies in the row's values from `at` on, and divides the row by it. */
  divideByPivot(row: Row<T>, at: number): void;
}

/** `pairs` lists p₀, q₀, p₁, q₁, … and the Pfaffian is `sign` times the product of the pivots. */
export type Eliminated =
  | { readonly status: "done"; readonly pairs: Int32Array; readonly sign: 1 | -1 }
  | { readonly status: "zero row" | "too long" };

/** One of a pair's two rows, and where to find the other. */
interface Half<T> {
  readonly own: Row<T>;
  readonly other: Row<T>;
  readonly sign: 1 | -1;
}

export class Elimination<T> {
  /** The products computed so far. */
  private terms = 0;
  /** For each index that is left, the rows that have an entry there. */
  private readonly holders: (Half<T>[] | undefined)[];
  private left: number;
  private readonly marks: Int32Array;
  private readonly pattern: Int32Array;

  constructor(
    private readonly graph: Pattern,
    private readonly arithmetic: Arithmetic<T>,
  ) {
    this.holders = Array.from({ length: graph.order }, () => []);
    this.left = graph.order;
    this.marks = new Int32Array(graph.order).fill(-1);
    this.pattern = new Int32Array(graph.order);
  }

  /**
   * Eliminates the indices of `sequence`, each with the earliest partner that is fit.
   * With `isFixed`, the sequence is one of pairs.
   */
  run(sequence: Int32Array, maxTerms: number, isFixed = false): Eliminated {
    const { arithmetic } = this;
    const n = sequence.length;
    const [ranks, pairs] = [new Int32Array(n), new Int32Array(n)];
    for (let k = 0; k < n; k++) ranks[sequence[k]] = k;
    for (let k = 0, done = 0; k < n; k++) {
      const p = sequence[k];
      if (this.holders[p] === undefined) continue;
      const r = this.takeRow(p);
      const position = isFixed ? r.indices.indexOf(sequence[k + 1]) : this.partnerIn(r, ranks);
      if (position < 0) return { status: "zero row" };
      const q = r.indices[position];
      arithmetic.divideByPivot(r, this.detach(r, position));
      const s = this.takeRow(q);
      this.register({ own: r, other: s, sign: -1 });
      this.register({ own: s, other: r, sign: 1 });
      pairs[done++] = p;
      pairs[done++] = q;
      if (this.terms > maxTerms) return { status: "too long" };
    }
    return { status: "done", pairs, sign: permutationSign(pairs) };
  }

  /** Removes index i, and returns its row of the Schur complement. */
  private takeRow(i: number): Row<T> {
    const { arithmetic, marks, pattern, holders } = this;
    const { starts, neighbours } = this.graph;
    const halves = holders[i] as Half<T>[];
    holders[i] = undefined;
    this.left--;
    let count = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const j = neighbours[k];
      if (holders[j] === undefined) continue;
      arithmetic.load(k, i, j);
      marks[j] = i;
      pattern[count++] = j;
    }
    // Index i leaves both rows of a pair before either is used.
    const places = halves.map(({ own }) => this.detach(own, own.indices.indexOf(i)));
    for (let h = 0; h < halves.length; h++) {
      const { own, other, sign } = halves[h];
      const { indices } = other;
      arithmetic.addMultiple(other, own.values, places[h], sign);
      this.terms += indices.length;
      for (let k = 0; k < indices.length && count < this.left; k++) {
        if (marks[indices[k]] === i) continue;
        marks[indices[k]] = i;
        pattern[count++] = indices[k];
      }
    }
    const row: Row<T> = { indices: [], values: [] };
    for (let k = 0; k < count; k++) arithmetic.collect(pattern[k], row);
    return row;
  }

  private partnerIn(row: Row<T>, ranks: Int32Array): number {
    const { indices } = row;
    const isFit = this.arithmetic.fitAsPivot(row);
    let best = -1;
    for (let k = 0; k < indices.length; k++) {
      if (best >= 0 && ranks[indices[k]] > ranks[indices[best]]) continue;
      if (isFit(k)) best = k;
    }
    return best;
  }

  /** Takes an entry out of the row. Its value moves to just past the others, whose place is returned. */
  private detach({ indices, values }: Row<T>, position: number): number {
    const { width } = this.arithmetic;
    const last = indices.length - 1;
    indices[position] = indices[last];
    indices.pop();
    for (let k = 0; k < width; k++) {
      const value = values[position * width + k];
      values[position * width + k] = values[last * width + k];
      values[last * width + k] = value;
    }
    return last * width;
  }

  private register(half: Half<T>): void {
    for (const i of half.own.indices) this.holders[i]?.push(half);
  }
}
