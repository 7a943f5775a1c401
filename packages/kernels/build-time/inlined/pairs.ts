import {
  Element,
  type Int,
  int,
  loop,
  type Operand,
  type Pointer,
  Splat,
  sweep,
  when,
} from "@ltlt/kernelgen";
import { combineColumns } from "./columns";
import { divider, findLargest, swapIndices } from "./pivot";

/** Pairs (l, x) stand for Σ l xᵀ − x lᵀ. These are their weights in column j of that sum. */
export function pairWeights(pairs: Operand, j: Int): (l: Int) => Splat[] {
  const row = pairs.at(j);
  return (l) => {
    const at = row.at(l.mul(pairs.columnStride));
    return [at.at(pairs.columnStride).splat(), at.splat().neg()];
  };
}

/**
 * The Pfaffian-only loop (Wimmer), left-looking, on the first `count` columns of X. Columns j and
 * j + 1 end up holding a pair (l, x). Column `count` is brought up to date; those after it are only
 * swapped, and lack Σ l xᵀ − x lᵀ. Each pair's factor of the Pfaffian goes to `factors`.
 * Returns 1 if it stopped at a factor that is zero or not finite.
 */
export function eliminatePairs(X: Operand, count: Int, factors: Pointer): Int {
  const n = X.rows;
  const end = count.variable();
  const hasStopped = int(0).variable();
  // Invariant: column j is up to date.
  const eliminatePair = (j: Int): void => {
    const [second, next] = [j.add(1), j.add(2)];
    const [l, x, following] = [j, second, next].map((column) => X.at(0, column));
    const factor = factors.at(j.div(2));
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
      when(next.lt(n), () => {
        // The next pair's first column is known by now, so one pass over the panel serves two.
        const rows = { from: next, to: n, alignTo: l };
        when(j.gt(0), () =>
          combineColumns(
            X,
            rows,
            [0, j, 2],
            [
              { target: x, weights: pairWeights(X, second) },
              { target: following, weights: pairWeights(X, next) },
            ],
          ),
        );
        const xNext = x.at(next).splat();
        const minusLNext = Splat.ofFilled(divide(l.at(next).get().fill())).neg();
        sweep(rows, (span) => {
          const scaled = divide(span.load(l));
          const updated = xNext.addTimes(scaled, span.load(following));
          span.store(following, minusLNext.addTimes(span.load(x), updated));
          span.store(l, scaled);
        });
      });
    };
    when(size.gt(0).and(size.isFinite()), proceed, stop);
  };
  loop(0, end, eliminatePair, 2);
  return hasStopped;
}
