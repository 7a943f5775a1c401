import {
  Element,
  type Int,
  int,
  type Lanes,
  loop,
  type Operand,
  type Pointer,
  type Real,
  type Rows,
  type Splat,
  sweep,
  times,
  when,
} from "@ltlt/kernelgen";
import { addToCorner, type Crossing, flushers, splatAfter } from "./border";
import { type Combination, combineColumns } from "./columns";
import { type Divider, divider, findLargest, swapIndices } from "./pivot";

/** Pairs (l, x) stand for Σ l xᵀ − x lᵀ. These are their weights in column j of that sum. */
export function pairWeights(pairs: Operand, j: Int): (l: Int) => Splat[] {
  const row = pairs.at(j);
  return (l) => {
    const at = row.at(l.mul(pairs.columnStride));
    return [at.at(pairs.columnStride).splat(), at.splat().neg()];
  };
}

/** Adds the pairs to M's strict lower triangle, two columns at a time. Its diagonal becomes garbage. */
export function addPairsTo(M: Operand, pairs: Operand): void {
  const addTo = (j: Int): void => {
    const combinations = [j, j.add(1)].map((c) => ({
      target: M.at(0, c),
      weights: pairWeights(pairs, c),
    }));
    combineColumns(
      pairs,
      { from: j.add(1), to: M.rows, alignTo: M.at(0, j) },
      [0, pairs.columns, 2],
      combinations,
    );
  };
  loop(0, M.rows.sub(1), addTo, 2);
}

/** What an elimination needs, and fills in, for an estimate of its error. */
export interface Gauge {
  /** The border's rows, as columns. Each two of them make a sample. */
  readonly border: Operand;
  /** The largest part of any x so far, and then each sample's corner. */
  readonly figures: Pointer;
  /** The largest part of an entry of the input. */
  readonly largest: Real;
}

/** Calls `visit` for each sample, with its two rows and its corner. */
export function eachSample(
  { border, figures }: Gauge,
  visit: (lines: Pointer[], corner: Pointer, number: Int) => void,
): void {
  const sample = (c: Int): void =>
    visit([border.at(0, c), border.at(0, c.add(1))], figures.at(c.div(2)).at(1), c.div(2));
  loop(0, border.columns, sample, 2);
}

/** Takes a sample through the swap of j + 1 with `row`, and adds the pair's share to its corner. */
export function pivotSample(
  lines: Pointer[],
  corner: Pointer,
  [j, row]: readonly [Int, Int],
  divide: Divider,
): Crossing {
  const [[zp, zq], [wp, wq]] = lines.map((line) => {
    const swapped = line.at(row).get();
    line.at(row).put(line.at(j.add(1)).get());
    return [divide.element(line.at(j).get()), swapped];
  });
  addToCorner(corner, [zp, zq, wp, wq]);
  return [zp, zq, wp, wq];
}

/** Adds the pair in columns j and j + 1 to some entries of a sample. */
export function updateSample(
  X: Operand,
  j: Int,
  rows: Rows,
  lines: Pointer[],
  [zp, zq, wp, wq]: Crossing,
): void {
  const [l, x] = [X.at(0, j), X.at(0, j.add(1))];
  const weights = [
    [zp.splat(), zq.splat().neg()],
    [wp.splat(), wq.splat().neg()],
  ];
  sweep(rows, (span) => {
    const [ls, xs] = [span.load(l), span.load(x)];
    for (const [k, [ofX, ofL]] of weights.entries()) {
      span.store(lines[k], ofL.addTimes(ls, ofX.addTimes(xs, span.load(lines[k]))));
    }
  });
}

/**
 * Adds the pairs before column j to some rows of the next two columns, whose weights are in the two
 * rows of `head`. The next pair's first column is known by now, so one pass over the panel serves two.
 */
export function catchUp(X: Operand, j: Int, rows: Rows, head: Operand): void {
  const combination = (k: number): Combination => ({
    target: X.at(0, j.add(k + 1)),
    weights: pairWeights(head, int(k)),
  });
  when(j.gt(0), () => combineColumns(X, rows, [0, j, 2], times(2, combination)));
}

/** What makes a pair of two columns. `growth` is a variable, which keeps the largest parts of x. */
export interface Finish {
  readonly toL: (v: Lanes) => Lanes;
  readonly toX: (v: Lanes) => Lanes;
  readonly growth: Lanes;
}

/** Makes some rows of columns j and j + 1 a pair, and adds it to column j + 2. `head` is as in `catchUp`. */
export function finishPair(X: Operand, j: Int, rows: Rows, head: Operand, finish: Finish): void {
  const { toL, toX, growth } = finish;
  const [l, x, following] = times(3, (k) => X.at(0, j.add(k)));
  const xNext = splatAfter(toX, head.at(1, j.add(1)).get());
  const minusLNext = splatAfter(toL, head.at(1, j).get()).neg();
  sweep(rows, (span) => {
    const [ls, xs] = [toL(span.load(l)), toX(span.load(x))];
    span.store(following, minusLNext.addTimes(xs, xNext.addTimes(ls, span.load(following))));
    span.store(l, ls);
    span.store(x, xs);
    growth.set(growth.max(xs.abs()));
  });
}

/**
 * The Pfaffian-only loop (Wimmer), left-looking, on the first `count` columns of X. Columns j and
 * j + 1 end up holding a pair (l, x). Column `count` is brought up to date; those after it are only
 * swapped, and lack Σ l xᵀ − x lᵀ. Each pair's factor of the Pfaffian goes to `factors`.
 * Returns 1 if it stopped at a factor that is zero or not finite.
 */
export function eliminatePairs(X: Operand, count: Int, factors: Pointer, gauge: Gauge): Int {
  const n = X.rows;
  const end = count.variable();
  const hasStopped = int(0).variable();
  const growth = gauge.figures.splatPart(0).variable();
  const [flushL, flushX] = flushers(gauge.largest);

  // Invariant: column j is up to date.
  const eliminatePair = (j: Int): void => {
    const [l, second, factor] = [X.at(0, j), j.add(1), factors.at(j.div(2))];
    const { row, size } = findLargest(l, { from: second, to: n, alignTo: l });
    const stop = (): void => {
      factor.put(Element.of(size));
      hasStopped.set(1);
      end.set(0);
    };
    const proceed = (): void => {
      const tau = l.at(row).get();
      const divide = divider(tau);
      factor.put(tau.scale(row.eq(second).chooseReal(-1, 1)));
      when(row.gt(second), () => swapIndices(X, second, row, 0));
      const rows = { from: j.add(2), to: n, alignTo: l };
      when(rows.from.lt(n), () => {
        const head = X.part(second, 0, 2, n);
        catchUp(X, j, rows, head);
        finishPair(X, j, rows, head, { toL: (v) => flushL(divide(v)), toX: flushX, growth });
      });
      eachSample(gauge, (lines, corner) =>
        updateSample(X, j, rows, lines, pivotSample(lines, corner, [j, row], divide)),
      );
    };
    when(size.gt(0).and(size.isFinite()), proceed, stop);
  };
  loop(0, end, eliminatePair, 2);
  gauge.figures.put(Element.of(growth.fold((a, b) => a.max(b)).lane(0)));
  return hasStopped;
}
