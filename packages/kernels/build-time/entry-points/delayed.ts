// Kernels for M + Σ l·xᵀ − x·lᵀ, where M is a strict lower triangle and (l, x) are pairs of columns.
import {
  demand,
  Element,
  type Int,
  int,
  kernel,
  Lanes,
  loop,
  type Operand,
  sweep,
  when,
} from "@ltlt/kernelgen";
import { combineColumns, dotColumns } from "../inlined/columns";
import { pairWeights } from "../inlined/pairs";
import { addSkewProduct } from "../inlined/skew-product";

function demandPairs(pairs: Operand, n: Int): void {
  demand(pairs.rows.eq(n), pairs.columns.and(1).not());
}

/**
 * Puts column j into column 0 of `vectors`; `above` and `below` are M's parts of row and column j.
 * If `vectors` has three columns, the dot product of the first two goes to the top of the third.
 */
export const delayedColumn = kernel(
  { above: "strided in", below: "in", pairs: "in", vectors: "out" },
  ({ above, below, pairs, vectors }) => {
    const [n, j] = [vectors.rows, above.rows];
    demand(j.lt(n), above.holds(j), below.holds(n.sub(j).sub(1)), vectors.holds(n));
    demandPairs(pairs, n);
    const target = vectors.origin;
    loop(0, j, (i) => {
      above.at(i.add(32).min(j)).prefetch("L2");
      target.at(i).put(above.at(i).get().neg());
    });
    target.at(j).put(Element.of(0));
    const source = below.origin.at(int(-1).sub(j));
    sweep({ from: j.add(1), to: n }, (span) => span.store(target, span.load(source)));
    const combination = { target, weights: pairWeights(pairs, j) };
    combineColumns(pairs, { from: 0, to: n }, [0, pairs.columns, 2], [combination]);
    target.at(j).put(Element.of(0));
    when(vectors.columns.eq(3), () => {
      const [dot] = dotColumns([target], vectors.at(0, 1), { from: 0, to: n });
      vectors.at(0, 2).put(dot);
    });
  },
);

/** y := α·(the matrix)·x */
export const delayedProduct = kernel(
  { M: "in", pairs: "in", x: "in", y: "out", alpha: "element" },
  ({ M, pairs, x, y, alpha }) => {
    const n = M.rows;
    demand(M.columns.eq(n), x.holds(n), y.holds(n));
    demandPairs(pairs, n);
    const rows = { from: 0, to: n };
    sweep(rows, (span) => span.store(y.origin, Lanes.zero()));
    const addPair = (c: Int): void => {
      const columns = [pairs.at(0, c), pairs.at(0, c.add(1))];
      const [first, second] = dotColumns(columns, x.origin, rows).map((dot) =>
        alpha.mul(dot).splat(),
      );
      sweep(rows, (span) => {
        const partial = second.addTimes(span.load(columns[0]), span.load(y.origin));
        span.store(y.origin, first.neg().addTimes(span.load(columns[1]), partial));
      });
    };
    loop(0, pairs.columns, addPair, 2);
    addSkewProduct(M, x, y, alpha, int(1));
  },
);
