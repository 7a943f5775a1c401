import {
  DotProduct,
  type Element,
  type Int,
  type IntLike,
  Lanes,
  loop,
  machine,
  type Operand,
  type Pointer,
  type Rows,
  type Splat,
  sweep,
  sweepGroups,
  times,
} from "@ltlt/kernelgen";

/** A column that gains a combination of A's columns. */
export interface Combination {
  readonly target: Pointer;
  /** The weights of columns l, l + 1, …: as many as one step takes. */
  readonly weights: (l: Int) => Splat[];
  /** What to store, given the target's old value and the combination. Default: their sum. */
  readonly finish?: (old: Lanes, sum: Lanes) => Lanes;
}

/** Forms several combinations of columns `first:end` of A, `step` at a time, in one pass over A. */
export function combineColumns(
  A: Operand,
  rows: Rows,
  [first, end, step]: readonly [IntLike, IntLike, number],
  combinations: readonly Combination[],
): void {
  // Eight independent sums hide the latency of a multiply-add.
  const unroll = (machine().hasMasks ? 8 : 4) / combinations.length;
  sweepGroups(rows, unroll, (spans) => {
    const sums = combinations.map(() => spans.map(() => Lanes.zero().variable()));
    const column = A.at(spans[0].row, first).variable();
    const addColumns = (l: Int): void => {
      const weights = combinations.map((combination) => combination.weights(l));
      for (let c = 0; c < step; c++) {
        for (const [s, span] of spans.entries()) {
          const v = column.at(span.shift).load(span.mask);
          for (const [k, sum] of sums.entries()) sum[s].set(weights[k][c].addTimes(v, sum[s]));
        }
        column.advance(A.columnStride);
      }
    };
    loop(first, end, addColumns, step);
    for (const [k, { target, finish }] of combinations.entries()) {
      const olds = spans.map((span) => span.load(target));
      for (const [s, span] of spans.entries()) {
        span.store(target, finish ? finish(olds[s], sums[k][s]) : olds[s].add(sums[k][s]));
      }
    }
  });
}

/**
 * The dot products of some columns with x, over `rows`. If `also` is given, the same pass adds
 * the columns, weighted, to its target.
 */
export function dotColumns(
  columns: readonly Pointer[],
  x: Pointer,
  rows: Pick<Rows, "from" | "to">,
  also?: { readonly target: Pointer; readonly weights: readonly Splat[] },
): Element[] {
  const dots = times(columns.length, () => new DotProduct());
  sweep({ from: rows.from, to: rows.to }, (span) => {
    const values = columns.map((column) => span.load(column));
    if (also)
      for (const column of columns)
        column
          .at(span.row)
          .at(512 / machine().elementBytes)
          .prefetch();
    const factor = span.load(x);
    for (const [c, dot] of dots.entries()) dot.accumulate(values[c], factor);
    if (also === undefined) return;
    const old = span.load(also.target);
    span.store(
      also.target,
      values.reduce((sum, v, c) => also.weights[c].addTimes(v, sum), old),
    );
  });
  return dots.map((dot) => dot.total());
}

/** Calls `body` for columns in groups of four, then for those left, one by one. */
export function inColumnGroups(count: Int, body: (j: Int, size: number) => void): void {
  const grouped = count.and(-4);
  loop(0, grouped, (j) => body(j, 4), 4);
  loop(grouped, count, (j) => body(j, 1));
}
