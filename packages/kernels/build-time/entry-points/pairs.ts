import { demand, int, kernel, leave, loop, Operand } from "@ltlt/kernelgen";
import { loadSkew, READING } from "../inlined/load-skew";
import { eliminatePairs } from "../inlined/pairs";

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
