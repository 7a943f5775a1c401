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
  times,
  when,
} from "@ltlt/kernelgen";
import { OUTCOME } from "../../src/outcome";
import { inColumnGroups } from "../inlined/columns";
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

/**
 * For i = first, first + 1, …, swaps rows i and `swaps[i]` ≥ i of A. The swaps are made on a list of
 * places, in column 0 of `work`, and A is gathered through its other four: a load and a store an entry.
 */
export const swapRows = kernel(
  { A: "out", swaps: "in", work: "out", first: "int" },
  ({ A, swaps, work, first }) => {
    const n = A.rows;
    const indexAt = (list: Operand, i: Int): Int => list.at(i).get().parts[0].toInt();
    demand(int(0).le(first), swaps.holds(n), work.holds(n, 5));
    loop(first, n, (i) => work.at(i).put(Element.of(i.toReal())));
    loop(first, n, (i) => {
      const partner = indexAt(swaps, i);
      demand(i.le(partner), partner.lt(n));
      exchange(work.at(i), work.at(partner));
    });
    inColumnGroups(A.columns, (j, size) => {
      const columns = times(size, (c) => A.at(0, j.add(c)));
      const copies = times(size, (c) => work.at(0, c + 1));
      sweep({ from: first, to: n, alignTo: columns[0] }, (span) => {
        for (const [c, copy] of copies.entries()) span.store(copy, span.load(columns[c]));
      });
      loop(first, n, (i) => {
        const place = indexAt(work, i);
        const entries = copies.map((copy) => copy.at(place).get());
        for (const [c, entry] of entries.entries()) columns[c].at(i).put(entry);
      });
    });
  },
);

/** Swaps the two rows of A that each column of `swaps` names in its real parts, in turn. */
export const exchangeRows = kernel({ A: "out", swaps: "in" }, ({ A, swaps }) => {
  const rowsOf = (k: Int): Int[] => times(2, (r) => swaps.at(r, k).get().parts[0].toInt());
  demand(swaps.holds(2, 0));
  loop(0, swaps.columns, (k) => demand(...rowsOf(k).map((i) => i.ge(0).and(i.lt(A.rows)))));
  inColumnGroups(A.columns, (j, size) => {
    const columns = times(size, (c) => A.at(0, j.add(c)));
    loop(0, swaps.columns, (k) => {
      const [a, b] = rowsOf(k);
      for (const column of columns) exchange(column.at(a), column.at(b));
    });
  });
});
