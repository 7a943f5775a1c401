import { demand, Element, int, kernel, leave, loop, Operand, sweep } from "@ltlt/kernelgen";
import { loadSkew, READING } from "../inlined/load-skew";
import { eliminatePairs } from "../inlined/pairs";

/** See `eliminatePairs`. The panel has two columns for each row of `factors`. */
export const pairPanel = kernel(
  { X: "out", factors: "out", border: "out", figures: "out", largest: "real" },
  ({ X, factors, border, figures, largest }) => {
    const count = factors.rows.mul(2);
    demand(X.columns.eq(X.rows), X.rows.and(1).not(), count.le(X.rows), factors.holds(0));
    demand(border.rows.eq(X.rows), border.columns.and(1).not());
    demand(figures.holds(border.columns.div(2).add(1)));
    leave(eliminatePairs(X, count, factors.origin, { border, figures: figures.origin, largest }));
  },
);

/**
 * Checks, copies and eliminates each member of a batch. A column of `stack` spans one member, whose
 * own columns are `stride` apart. `work` takes the member, and beside it a copy of `probes` as its
 * border. The member's column of `reports` gets the two figures of `loadSkew`, those of the gauge,
 * and then the factors of its Pfaffian.
 */
export const pairBatch = kernel(
  { stack: "in", probes: "in", work: "out", reports: "out", stride: "int", ...READING },
  ({ stack, probes, work, reports, stride, ...reading }) => {
    const [n, figureCount] = [probes.rows, probes.columns.div(2).add(1)];
    demand(n.and(1).not(), probes.columns.and(1).not(), work.holds(n, n.add(probes.columns)));
    demand(stride.ge(0), stack.rows.ge(n.sub(1).mul(stride).add(n)));
    demand(reports.holds(n.div(2).add(figureCount).add(2), stack.columns));
    const [X, border] = [work.part(0, 0, n, n), work.part(0, n, n, probes.columns)];
    loop(0, stack.columns, (member) => {
      const S = new Operand(stack.at(0, member), n, n, 1, stride);
      const report = reports.at(0, member);
      loadSkew(S, X, { first: int(0), end: n, stores: int(1) }, reading, report);
      loop(0, probes.columns, (c) => {
        const [from, to] = [probes.at(0, c), border.at(0, c)];
        sweep({ from: 0, to: n }, (span) => span.store(to, span.load(from)));
      });
      const [figures, [largest]] = [report.at(2), report.get().parts];
      loop(0, figureCount, (k) => figures.at(k).put(Element.of(0)));
      eliminatePairs(X, n, figures.at(figureCount), { border, figures, largest });
    });
  },
);
