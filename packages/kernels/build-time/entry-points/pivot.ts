import { demand, Element, type Int, int, kernel, leave, loop, sweep, when } from "@ltlt/kernelgen";
import { OUTCOME } from "../../src/outcome";
import { divider, exchange, findLargest, swapIndices } from "../inlined/pivot";

/** The first row of x's largest modulus, or `OUTCOME.NOT_FINITE`. */
export const iamax = kernel({ x: "in" }, ({ x }) => {
  demand(x.holds(1));
  const { row, size } = findLargest(x.origin, { from: 0, to: x.rows, alignTo: x.origin });
  leave(size.isFinite().choose(row, OUTCOME.NOT_FINITE));
});

/** Swaps indices a < b of the skew matrix in X's strict lower triangle. */
export const symmetricSwap = kernel({ X: "strided out", a: "int", b: "int" }, ({ X, a, b }) => {
  demand(X.columns.eq(X.rows), int(0).le(a), a.lt(b), b.lt(X.rows));
  when(
    X.hasContiguousColumns(),
    () => swapIndices(X.contiguous(), a, b, 0),
    () => swapIndices(X, a, b, 0),
  );
});

/**
 * One Gauss transform. If `pivots`, the largest entry of column j comes to row j + 1 first, by a
 * swap in columns `live` and up. Then τ[j] := X[j+1, j], and X[j+1:, j] /= τ[j], with a literal 1
 * on top. Returns the row that was swapped, or an `OUTCOME`.
 */
export const eliminate = kernel(
  { X: "out", tau: "out", j: "int", live: "int", pivots: "int" },
  ({ X, tau, j, live, pivots }) => {
    const [n, top] = [X.rows, j.add(1)];
    demand(X.columns.eq(n), int(0).le(live), live.le(j), top.lt(n), tau.holds(top));
    const column = X.at(0, j);
    const largest = findLargest(column, { from: top, to: n, alignTo: column });
    when(largest.size.isFinite().not(), () => leave(OUTCOME.NOT_FINITE));
    const row = pivots.choose(largest.row, top);
    when(row.gt(top), () => swapIndices(X, top, row, live));
    const pivot = column.at(top).get();
    // A zero column is already eliminated, and its column of L stays zero.
    when(largest.size.gt(0), () => {
      when(pivot.largestPart().eq(0), () => leave(OUTCOME.BREAKDOWN));
      const growth = column.at(largest.row).get().largestPart().div(pivot.largestPart());
      when(growth.mul(2).isFinite().not(), () => leave(OUTCOME.BREAKDOWN));
      const divide = divider(pivot);
      sweep({ from: top.add(1), to: n, alignTo: column }, (span) =>
        span.store(column, divide(span.load(column))),
      );
    });
    tau.at(j).put(pivot);
    column.at(top).put(Element.of(1));
    leave(row);
  },
);

/** For i = first, first + 1, …, swaps rows i and `swaps[i]` of A, a column at a time. */
export const swapRows = kernel({ A: "out", swaps: "in", first: "int" }, ({ A, swaps, first }) => {
  const partner = (i: Int): Int => swaps.at(i).get().parts[0].toInt();
  demand(int(0).le(first), swaps.holds(A.rows));
  loop(first, A.rows, (i) => demand(int(0).le(partner(i)), partner(i).lt(A.rows)));
  loop(0, A.columns, (j) => {
    const column = A.at(0, j);
    loop(first, A.rows, (i) => {
      column.at(A.columnStride).at(i).prefetch();
      exchange(column.at(i), column.at(partner(i)));
    });
  });
});
