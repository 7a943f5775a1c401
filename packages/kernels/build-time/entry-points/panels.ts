// What is kept of a front: its columns of the unit lower triangular L in A = L·D·Lᵀ, where D has
// the blocks [[0, a], [−a, 0]]. A panel has each a on its diagonal, and a zero below it.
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
import { dotColumns } from "../inlined/columns";
import { divider } from "../inlined/pivot";
import { addSkewProduct } from "../inlined/skew-product";

function demandPanel(P: Operand): void {
  demand(P.columns.and(1).not(), P.columns.le(P.rows));
}

function backwards(P: Operand, visit: (j: Int) => void): void {
  loop(0, P.columns, (back) => visit(P.columns.sub(back).sub(2)), 2);
}

/** Makes a panel from the pairs (l, x) in F and their factors a: its columns are x/a and l. */
export const keepPanel = kernel({ F: "in", factors: "in", P: "out" }, ({ F, factors, P }) => {
  demandPanel(P);
  demand(F.holds(P.rows, P.columns), factors.holds(P.columns.div(2)));
  const keep = (j: Int): void => {
    const [second, a] = [j.add(1), factors.at(j.div(2)).get()];
    const divide = divider(a);
    P.at(j, j).put(a);
    P.at(second, j).put(Element.of(0));
    sweep({ from: j.add(2), to: P.rows }, (span) => {
      span.store(P.at(0, j), divide(span.load(F.at(0, second))));
      span.store(P.at(0, second), span.load(F.at(0, j)));
    });
  };
  loop(0, P.columns, keep, 2);
});

/** The panel's share of B := D⁻¹·L⁻¹·B. */
export const panelForward = kernel({ P: "in", B: "out" }, ({ P, B }) => {
  demandPanel(P);
  demand(B.rows.eq(P.rows));
  loop(0, B.columns, (c) => {
    const b = B.at(0, c);
    const substitute = (j: Int): void => {
      const [first, second] = [b.at(j).get(), b.at(j).at(1).get()];
      const [u, v] = [first.splat().neg(), second.splat().neg()];
      sweep({ from: j.add(2), to: P.rows }, (span) =>
        span.store(
          b,
          v.addTimes(span.load(P.at(0, j.add(1))), u.addTimes(span.load(P.at(0, j)), span.load(b))),
        ),
      );
      const divide = divider(P.at(j, j).get());
      b.at(j).put(divide.element(second).neg());
      b.at(j).at(1).put(divide.element(first));
    };
    loop(0, P.columns, substitute, 2);
  });
});

/** The panel's share of B := L⁻ᵀ·B. */
export const panelBackward = kernel({ P: "in", B: "out" }, ({ P, B }) => {
  demandPanel(P);
  demand(B.rows.eq(P.rows));
  loop(0, B.columns, (c) => {
    const b = B.at(0, c);
    backwards(P, (j) => {
      const dots = dotColumns([P.at(0, j), P.at(0, j.add(1))], b, { from: j.add(2), to: P.rows });
      for (const [k, dot] of dots.entries()) b.at(j).at(k).put(b.at(j).at(k).get().sub(dot));
    });
  });
});

/** Extends the inverse in M's trailing strict lower triangle to the panel's columns (Takahashi). */
export const panelInverse = kernel({ P: "in", M: "out" }, ({ P, M }) => {
  demandPanel(P);
  demand(M.rows.eq(P.rows), M.columns.eq(P.rows));
  backwards(P, (j) => {
    const rest = j.add(2);
    const [size, rows] = [P.rows.sub(rest), { from: rest, to: P.rows }];
    loop(j, rest, (c) => {
      sweep(rows, (span) => span.store(M.at(0, c), Lanes.zero()));
      const [x, y] = [P.part(rest, c, size, 1), M.part(rest, c, size, 1)];
      addSkewProduct(M.part(rest, rest, size, size), x, y, Element.of(-1), int(1));
    });
    const [dot] = dotColumns([P.at(0, j.add(1))], M.at(0, j), rows);
    M.at(j.add(1), j).put(divider(P.at(j, j).get()).element(Element.of(1)).sub(dot));
  });
});

/**
 * C := the skew matrix in M's strict lower triangle, on the indices in the real parts of `places`; in C's
 * columns from `left` up to `right`.
 */
export const gatherSkew = kernel(
  { M: "in", places: "in", C: "out", left: "int", right: "int" },
  ({ M, places, C, left, right }) => {
    const placeOf = (k: Int): Int => places.at(k).get().parts[0].toInt();
    demand(M.columns.eq(M.rows), C.columns.eq(C.rows), places.holds(C.rows));
    loop(0, C.rows, (k) => demand(placeOf(k).ge(0), placeOf(k).lt(M.rows)));
    loop(left.max(0), right.min(C.columns), (j) => {
      const q = placeOf(j);
      const [column, target] = [M.at(0, q), C.at(0, j)];
      loop(j.add(1), C.rows, (i) => {
        const p = placeOf(i);
        when(
          p.gt(q),
          () => target.at(i).put(column.at(p).get()),
          () => target.at(i).put(M.at(q, p).get().neg()),
        );
      });
    });
  },
);
