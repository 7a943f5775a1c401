import { demand, Element, int, kernel, leave, loop, Operand, sweep } from "@ltlt/kernelgen";
import { combineColumns } from "../routines/columns";
import { loadSkew, READING } from "../routines/load-skew";
import { eliminatePairs, pairWeights } from "../routines/pairs";

/** See `eliminatePairs`. The panel has two columns for each row of `factors`. */
export const pairPanel = kernel({ X: "out", factors: "out" }, ({ X, factors }) => {
  const count = factors.rows.mul(2);
  demand(X.columns.eq(X.rows), X.rows.and(1).not(), count.le(X.rows), factors.holds(0));
  leave(eliminatePairs(X, count, factors.origin));
});

/**
 * Checks, copies to X and eliminates each member of a batch. A column of `stack` spans one member,
 * whose own columns are `stride` apart. The member's column of `reports` gets the two figures of
 * `loadSkew`, then the factors of its Pfaffian.
 */
export const pairBatch = kernel(
  { stack: "in", X: "out", reports: "out", stride: "int", ...READING },
  ({ stack, X, reports, stride, ...reading }) => {
    const n = X.rows;
    demand(
      X.columns.eq(n),
      n.and(1).not(),
      stride.ge(0),
      stack.rows.ge(n.sub(1).mul(stride).add(n)),
    );
    demand(reports.holds(n.div(2).add(2), stack.columns));
    loop(0, stack.columns, (member) => {
      const S = new Operand(stack.at(0, member), n, n, 1, stride);
      const report = reports.at(0, member);
      loadSkew(S, X, { first: int(0), end: n, stores: int(1) }, reading, report);
      eliminatePairs(X, n, report.at(2));
    });
  },
);

/**
 * column := column j of M + Σ l xᵀ − x lᵀ, over the pairs (l, x). `above` and `below` are the parts
 * of row and column j that M's strict lower triangle holds.
 */
export const delayedColumn = kernel(
  { above: "strided in", below: "in", pairs: "in", column: "out" },
  ({ above, below, pairs, column }) => {
    const [n, j] = [column.rows, above.rows];
    demand(j.lt(n), above.holds(j), below.holds(n.sub(j).sub(1)), column.holds(n));
    demand(pairs.rows.eq(n), pairs.columns.and(1).not());
    const target = column.origin;
    loop(0, j, (i) => target.at(i).put(above.at(i).get().neg()));
    const source = below.origin.at(int(-1).sub(j));
    sweep({ from: j.add(1), to: n }, (span) => span.store(target, span.load(source)));
    const combination = { target, weights: pairWeights(pairs, j) };
    combineColumns(pairs, { from: 0, to: n }, [0, pairs.columns, 2], [combination]);
    target.at(j).put(Element.of(0));
  },
);
