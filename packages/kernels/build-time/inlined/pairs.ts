import {
  Element,
  type Int,
  int,
  type Lanes,
  loop,
  type Operand,
  type Pointer,
  type Real,
  type Splat,
  sweep,
  when,
} from "@ltlt/kernelgen";
import { addToCorner, flushers, splatAfter } from "./border";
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

/** Takes the border through the swap of j + 1 with `row`, and the pair in columns j and j + 1. */
function updateBorder(X: Operand, j: Int, row: Int, divide: Divider, gauge: Gauge): void {
  const { border, figures } = gauge;
  const [l, x] = [X.at(0, j), X.at(0, j.add(1))];
  const sample = (c: Int): void => {
    const lines = [border.at(0, c), border.at(0, c.add(1))];
    const [[zp, zq], [wp, wq]] = lines.map((line) => {
      const swapped = line.at(row).get();
      line.at(row).put(line.at(j.add(1)).get());
      return [divide.element(line.at(j).get()), swapped];
    });
    addToCorner(figures.at(c.div(2)).at(1), [zp, zq, wp, wq]);
    const weights = [
      [zp.splat(), zq.splat().neg()],
      [wp.splat(), wq.splat().neg()],
    ];
    sweep({ from: j.add(2), to: X.rows, alignTo: l }, (span) => {
      const [ls, xs] = [span.load(l), span.load(x)];
      for (const [k, [ofX, ofL]] of weights.entries()) {
        span.store(lines[k], ofL.addTimes(ls, ofX.addTimes(xs, span.load(lines[k]))));
      }
    });
  };
  loop(0, border.columns, sample, 2);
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

  /** Makes columns j and j + 1 a pair, and brings column j + 2 up to date. */
  const finishPair = (j: Int, divide: Divider): void => {
    const [second, next] = [j.add(1), j.add(2)];
    const [l, x, following] = [j, second, next].map((column) => X.at(0, column));
    // The next pair's first column is known by now, so one pass over the panel serves two.
    const rows = { from: next, to: n, alignTo: l };
    const combinations = (): Combination[] => [
      { target: x, weights: pairWeights(X, second) },
      { target: following, weights: pairWeights(X, next) },
    ];
    when(j.gt(0), () => combineColumns(X, rows, [0, j, 2], combinations()));
    const toL = (v: Lanes): Lanes => flushL(divide(v));
    const xNext = splatAfter(flushX, x.at(next).get());
    const minusLNext = splatAfter(toL, l.at(next).get()).neg();
    sweep(rows, (span) => {
      const [ls, xs] = [toL(span.load(l)), flushX(span.load(x))];
      span.store(following, minusLNext.addTimes(xs, xNext.addTimes(ls, span.load(following))));
      span.store(l, ls);
      span.store(x, xs);
      growth.set(growth.max(xs.abs()));
    });
  };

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
      when(j.add(2).lt(n), () => finishPair(j, divide));
      updateBorder(X, j, row, divide, gauge);
    };
    when(size.gt(0).and(size.isFinite()), proceed, stop);
  };
  loop(0, end, eliminatePair, 2);
  gauge.figures.put(Element.of(growth.fold((a, b) => a.max(b)).lane(0)));
  return hasStopped;
}
