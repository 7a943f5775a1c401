// The column steps of the LTLᵀ algorithms. Column k of L lies in column k − 1 of X.
import {
  demand,
  Element,
  type Int,
  int,
  kernel,
  leave,
  loop,
  type Operand,
  sweep,
  when,
} from "@ltlt/kernelgen";
import { OUTCOME } from "../../src/outcome";
import { divider, findLargest, swapIndices } from "../inlined/pivot";
import { addProduct, tridiagonalProduct } from "../inlined/products";

/** Returns the row that was swapped, or leaves the kernel with an `OUTCOME`. */
function gaussTransform(X: Operand, tau: Operand, j: Int, live: Int, pivots: Int): Int {
  const [n, top] = [X.rows, j.add(1)];
  const column = X.at(0, j);
  const largest = findLargest(column, { from: top, to: n, alignTo: column });
  when(largest.size.isFinite().not(), () => leave(OUTCOME.NOT_FINITE));
  const row = pivots.choose(largest.row, top);
  when(row.gt(top), () => swapIndices(X, top, row, live));
  const pivot = column.at(top).get();
  // A zero column is already eliminated, and its column of L stays zero.
  when(largest.size.gt(0), () => {
    when(pivots.not(), () => {
      const growth = column.at(largest.row).get().largestPart().div(pivot.largestPart());
      when(growth.mul(2).isFinite().not(), () => leave(OUTCOME.BREAKDOWN));
    });
    const divide = divider(pivot);
    sweep({ from: top.add(1), to: n, alignTo: column }, (span) =>
      span.store(column, divide(span.load(column))),
    );
  });
  tau.at(j).put(pivot);
  column.at(top).put(Element.of(1));
  return row;
}

function updateColumn(X: Operand, tau: Operand, w: Operand, s: Int, j: Int): void {
  const [below, known] = [X.rows.sub(j).sub(1), j.sub(s).add(1)];
  const T = tau.part(s, 0, known.sub(1), 1);
  tridiagonalProduct(T, X.part(j, s.sub(1), 1, known).transposed(), w);
  const L = X.part(j.add(1), s.sub(1), below, known);
  addProduct(L, w, X.part(j.add(1), j, below, 1), Element.of(-1));
}

/**
 * One Gauss transform. If `pivots`, the largest entry of column j comes to row j + 1 first, by a
 * swap in columns `live` and up. Then τ[j] := X[j+1, j], and X[j+1:, j] /= τ[j], with a literal 1
 * on top. Returns the row that was swapped, or an `OUTCOME`.
 */
export const eliminate = kernel(
  { X: "out", tau: "out", j: "int", live: "int", pivots: "int" },
  ({ X, tau, j, live, pivots }) => {
    demand(
      X.columns.eq(X.rows),
      int(0).le(live),
      live.le(j),
      j.add(1).lt(X.rows),
      tau.holds(j.add(1)),
    );
    leave(gaussTransform(X, tau, j, live, pivots));
  },
);

/** X[j+1:, j] −= L[j+1:, s..j]·T(s, j)·L[j, s..j]ᵀ, for 0 < s < j. `w` is workspace. */
export const leftColumn = kernel(
  { X: "out", tau: "in", w: "out", s: "int", j: "int" },
  ({ X, tau, w, s, j }) => {
    demand(s.gt(0), s.lt(j), X.holds(j.add(1), j.add(1)), tau.holds(j), w.holds(j.sub(s).add(1)));
    updateColumn(X, tau, w, s, j);
  },
);

/**
 * `leftColumn` and `eliminate` for each column from `first` up to `end`. Column 0 of `work` is
 * workspace; column 1 gets the swap of each j + 1, and at its top the column at hand.
 */
export const leftPanel = kernel(
  {
    X: "out",
    tau: "out",
    work: "out",
    s: "int",
    first: "int",
    end: "int",
    live: "int",
    pivots: "int",
  },
  ({ X, tau, work, s, first, end, live, pivots }) => {
    demand(X.columns.eq(X.rows), s.gt(0), int(0).le(live), live.le(first), end.lt(X.rows));
    demand(tau.holds(end), work.holds(X.rows, 2));
    loop(first, end, (j) => {
      work.at(0, 1).put(Element.of(j.toReal()));
      when(s.lt(j), () => updateColumn(X, tau, work, s, j));
      work.at(j.add(1), 1).put(Element.of(gaussTransform(X, tau, j, live, pivots).toReal()));
    });
  },
);
