// Multifrontal elimination. A front is a strict lower triangle whose first indices are complete:
// only those can be pivots. Lists of indices are passed as the real parts of a column.
import {
  demand,
  Element,
  type Int,
  int,
  kernel,
  Lanes,
  leave,
  loop,
  type Operand,
  repeatWhile,
  sweep,
  when,
} from "@ltlt/kernelgen";
import { OUTCOME } from "../../src/outcome";
import { flusher } from "../inlined/border";
import { combineColumns } from "../inlined/columns";
import { addPairsTo, pairWeights } from "../inlined/pairs";
import { divider, exchange, findLargest, swapIndices } from "../inlined/pivot";

/** A pivot is at least this fraction of the largest entry of its column. */
const THRESHOLD = 0.25;

function indexIn(list: Operand, k: Int, column = 0): Int {
  return list.at(k, column).get().parts[0].toInt();
}

/**
 * Adds a child's Schur complement C to the front F. Row k of `runs` says that C's indices from
 * runs[k, 0] up to runs[k + 1, 0] are F's from runs[k, 1] on. Both rise. Only C's columns from `left` up
 * to `right` are added.
 */
export const extendAdd = kernel(
  { C: "in", F: "out", runs: "in", left: "int", right: "int" },
  ({ C, F, runs, left, right }) => {
    const count = runs.rows.sub(1);
    const runAt = (k: Int): [from: Int, to: Int, shift: Int] => {
      const from = indexIn(runs, k);
      return [from, indexIn(runs, k.add(1)), indexIn(runs, k, 1).sub(from)];
    };
    demand(runs.holds(1, 2), C.columns.eq(C.rows), F.columns.eq(F.rows));
    loop(0, count, (k) => {
      const [from, to, shift] = runAt(k);
      demand(from.ge(0), to.le(C.rows), from.add(shift).ge(0), to.add(shift).le(F.rows));
    });
    loop(0, count, (k) => {
      const [first, end, columnShift] = runAt(k);
      loop(k, count, (l) => {
        const [from, to, shift] = runAt(l);
        loop(first.max(left), end.min(right), (j) => {
          const [source, target] = [C.at(0, j), F.at(shift, j.add(columnShift))];
          sweep({ from: from.max(j.add(1)), to, alignTo: target }, (span) =>
            span.store(target, span.load(target).add(span.load(source))),
          );
        });
      });
    });
  },
);

/**
 * The Pfaffian-only loop with threshold pivots, left-looking, on a panel of F from column `first` on.
 * An index that finds no partner moves to the end of the candidates. `labels` has a row for each
 * complete index, and is swapped along. `work` has a column as long as F, and then the state:
 * the count of candidates, the count of border rows, the largest entry of the input, and the growth.
 * With `finishes`, the trailing matrix is updated too. Returns the panel's end, or an `OUTCOME`.
 */
export const frontPanel = kernel(
  { F: "out", labels: "out", factors: "out", work: "out", first: "int", finishes: "int" },
  ({ F, labels, factors, work, first, finishes }) => {
    const [n, complete] = [F.rows, labels.rows];
    demand(
      F.columns.eq(n),
      work.holds(n.max(4), 2),
      first.ge(0),
      labels.holds(0),
      factors.holds(0),
    );
    const candidates = indexIn(work, int(0), 1).variable();
    const inner = n.sub(indexIn(work, int(1), 1));
    demand(candidates.le(complete), complete.le(inner), inner.le(n));
    const [flushL, flushX] = [flusher(), flusher(work.at(2, 1).splatPart(0))];
    const growth = work.at(3, 1).splatPart(0).variable();
    const column = work.origin;
    const j = first.variable();
    const swap = (a: Int, b: Int): void =>
      when(a.lt(b), () => {
        swapIndices(F, a, b, 0);
        exchange(labels.at(a), labels.at(b));
      });

    const accept = (row: Int): void => {
      const second = j.add(1);
      const [l, x] = [F.at(0, j), F.at(0, second)];
      const tau = column.at(row).get();
      factors.at(j.sub(first).div(2)).put(tau.neg());
      swap(second, row);
      exchange(column.at(second), column.at(row));
      const rows = { from: j.add(2), to: n, alignTo: l };
      const finish = (old: Lanes, sum: Lanes): Lanes => flushX(old.add(sum));
      combineColumns(
        F,
        rows,
        [first, j, 2],
        [{ target: x, weights: pairWeights(F, second), finish }],
      );
      const divide = divider(tau);
      sweep(rows, (span) => span.store(l, flushL(divide(span.load(column)))));
      sweep({ ...rows, to: inner }, (span) => growth.set(growth.max(span.load(x).abs())));
      j.set(j.add(2));
    };
    const defer = (): void => {
      candidates.set(candidates.sub(1));
      swap(j, candidates);
    };
    const attempt = (): void => {
      const rows = { from: j.add(1), to: n, alignTo: F.at(0, j) };
      sweep(rows, (span) => span.store(column, span.load(F.at(0, j))));
      combineColumns(F, rows, [first, j, 2], [{ target: column, weights: pairWeights(F, j) }]);
      const best = findLargest(column, { ...rows, to: complete });
      const pivotSize = column.at(best.row).get().largestPart();
      const others = Lanes.zero().variable();
      sweep({ ...rows, from: complete, to: inner }, (span) =>
        others.set(others.max(span.load(column).abs())),
      );
      const bound = others.fold((a, b) => a.max(b)).lane(0);
      when(best.size.isFinite().not(), () => leave(OUTCOME.NOT_FINITE));
      when(pivotSize.max(bound).eq(0), () => leave(OUTCOME.BREAKDOWN));
      when(pivotSize.gt(bound.mul(THRESHOLD)), () => accept(best.row), defer);
    };
    const end = first.add(factors.rows.mul(2));
    repeatWhile(() => j.lt(candidates).and(j.add(1).lt(complete)).and(j.lt(end)), attempt);

    when(finishes.and(j.gt(first)), () =>
      addPairsTo(F.part(j, j, n.sub(j), n.sub(j)), F.part(j, first, n.sub(j), j.sub(first))),
    );
    work.at(0, 1).put(Element.of(candidates.toReal()));
    work.at(3, 1).put(Element.of(growth.fold((a, b) => a.max(b)).lane(0)));
    leave(j);
  },
);
