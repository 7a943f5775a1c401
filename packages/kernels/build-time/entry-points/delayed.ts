// Kernels for M + Σ l·xᵀ − x·lᵀ, where M is a strict lower triangle and (l, x) are pairs of columns.
import {
  demand,
  Element,
  type Int,
  kernel,
  Lanes,
  loop,
  type Operand,
  type Pointer,
  sweep,
  when,
} from "@ltlt/kernelgen";
import { combineColumns, dotColumns } from "../inlined/columns";
import { addPairsTo, pairWeights } from "../inlined/pairs";
import { divider } from "../inlined/pivot";
import { delayedTimes } from "../inlined/skew-product";

function demandPairs(pairs: Operand, n: Int): void {
  demand(pairs.rows.eq(n), pairs.columns.and(1).not());
}

/** Puts M's own column j into `target`. */
function loadColumn(M: Operand, j: Int, target: Pointer): void {
  loop(0, j, (i) => {
    M.at(j, i.add(32).min(j)).prefetch("L2");
    target.at(i).put(M.at(j, i).get().neg());
  });
  target.at(j).put(Element.of(0));
  sweep({ from: j.add(1), to: M.rows }, (span) => span.store(target, span.load(M.at(0, j))));
}

/** Makes row and column j of the matrix zero. */
function clear(M: Operand, pairs: Operand, j: Int): void {
  loop(0, j, (i) => M.at(j, i).put(Element.of(0)));
  sweep({ from: j.add(1), to: M.rows }, (span) => span.store(M.at(0, j), Lanes.zero()));
  loop(0, pairs.columns, (c) => pairs.at(j, c).put(Element.of(0)));
}

function demandIndex(M: Operand, pairs: Operand, j: Int): void {
  demand(M.columns.eq(M.rows), j.ge(0), j.lt(M.rows));
  demandPairs(pairs, M.rows);
}

/**
 * Puts column j into column 0 of `vectors`, in time O(n × pairs). If `vectors` has three columns,
 * the dot product of the first two goes to the top of the third.
 */
export const delayedColumn = kernel(
  { M: "in", pairs: "in", j: "int", vectors: "out" },
  ({ M, pairs, j, vectors }) => {
    const [rows, target] = [{ from: 0, to: M.rows }, vectors.origin];
    demandIndex(M, pairs, j);
    demand(vectors.holds(M.rows));
    loadColumn(M, j, target);
    combineColumns(
      pairs,
      rows,
      [0, pairs.columns, 2],
      [{ target, weights: pairWeights(pairs, j) }],
    );
    target.at(j).put(Element.of(0));
    when(vectors.columns.eq(3), () => {
      const [dot] = dotColumns([target], vectors.at(0, 1), rows);
      vectors.at(0, 2).put(dot);
    });
  },
);

export const clearIndex = kernel({ M: "out", pairs: "out", j: "int" }, ({ M, pairs, j }) => {
  demandIndex(M, pairs, j);
  clear(M, pairs, j);
});

/**
 * Sweeps the matrix on indices o and s, by the last pair of `slots`. With u and v their columns and
 * ρ = v[o], the others gain (v·uᵀ − u·vᵀ)/ρ, column o becomes −v/ρ, and column s becomes u/ρ.
 */
export const queueHop = kernel(
  { M: "out", slots: "out", o: "int", s: "int" },
  ({ M, slots, o, s }) => {
    demand(slots.columns.ge(2));
    const pairs = slots.part(0, 0, slots.rows, slots.columns.sub(2));
    const [v, u] = [slots.at(0, pairs.columns), slots.at(0, pairs.columns.add(1))];
    const rows = { from: 0, to: M.rows };
    for (const j of [o, s]) demandIndex(M, pairs, j);
    loadColumn(M, o, u);
    loadColumn(M, s, v);
    const combinations = [
      { target: u, weights: pairWeights(pairs, o) },
      { target: v, weights: pairWeights(pairs, s) },
    ];
    combineColumns(pairs, rows, [0, pairs.columns, 2], combinations);
    const divide = divider(v.at(o).get());
    for (const j of [o, s]) clear(M, pairs, j);
    sweep(rows, (span) => span.store(v, divide(span.load(v))));
    u.at(o).put(Element.of(-1));
    u.at(s).put(Element.of(0));
    v.at(o).put(Element.of(0));
    v.at(s).put(divide.element(Element.of(-1)));
  },
);

/** pair := Y·C, where C has two columns. */
export const combinePair = kernel({ Y: "in", C: "in", pair: "out" }, ({ Y, C, pair }) => {
  demand(C.holds(Y.columns, 2), pair.holds(Y.rows, 2));
  const combinations = [0, 1].map((c) => ({
    target: pair.at(0, c),
    weights: (l: Int) => [C.at(l, c).splat()],
    finish: (_: Lanes, sum: Lanes) => sum,
  }));
  combineColumns(Y, { from: 0, to: Y.rows }, [0, Y.columns, 1], combinations);
});

/** Adds the pairs to a small M, without packing. */
export const addPairs = kernel({ M: "out", pairs: "in" }, ({ M, pairs }) => {
  demand(M.columns.eq(M.rows));
  demandPairs(pairs, M.rows);
  addPairsTo(M, pairs);
});

/** y := α·(the matrix)·x, where M may lack its last columns. */
export const delayedProduct = kernel(
  { M: "in", pairs: "in", x: "in", y: "out", alpha: "element" },
  ({ M, pairs, x, y, alpha }) => {
    const n = M.rows;
    demand(M.columns.le(n), x.holds(n), y.holds(n));
    demandPairs(pairs, n);
    delayedTimes(M, pairs, x, y, alpha);
  },
);
