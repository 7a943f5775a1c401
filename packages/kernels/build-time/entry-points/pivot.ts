import { demand, type Int, int, kernel, leave, loop, when } from "@ltlt/kernelgen";
import { OUTCOME } from "../../src/outcome";
import { exchange, findLargest, swapIndices } from "../inlined/pivot";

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
