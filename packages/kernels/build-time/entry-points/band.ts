import {
  demand,
  Element,
  type Int,
  int,
  kernel,
  type Lanes,
  loop,
  Operand,
  type Pointer,
  type Rows,
  type Splat,
  sweep,
  when,
} from "@ltlt/kernelgen";
import { addToCorner } from "../inlined/border";
import { copyByRows } from "../inlined/copy";
import { divider, rescaling } from "../inlined/pivot";

/**
 * Finds the rotations G = [[b, −a], [ā, b̄]] / hypot(a, b) of indices j and j + 1, for j in 1:m,
 * that gather column 0 in row m. Row j of `rotations` gets a and b. Returns the new X[m, 0].
 */
function gatherColumn(X: Operand, m: Int, rotations: Operand): Element {
  const a = X.at(1).get().variable();
  loop(1, m, (j) => {
    const b = X.at(j.add(1)).get();
    when(
      a.largestPart().eq(0),
      () => {
        rotations.at(j, 0).put(Element.of(0));
        rotations.at(j, 1).put(Element.of(1));
        a.set(b);
      },
      () => {
        const scale = rescaling(a.largestPart().max(b.largestPart()));
        const pair = [a.scale(scale), b.scale(scale)];
        const norm = pair[0].squaredModulus().add(pair[1].squaredModulus()).sqrt();
        for (const [c, x] of pair.entries()) rotations.at(j, c).put(x.over(norm));
        a.set(Element.of(norm.div(scale)));
      },
    );
  });
  return a;
}

/** Applies rotation j to columns j and j + 1 of A, for j in 1:m. */
function rotateColumns(A: Operand, m: Int, rotations: Operand, rowsOf: (j: Int) => Rows): void {
  loop(1, m, (j) => {
    const [a, b] = [0, 1].map((c) => rotations.at(j, c).get());
    const isIdentity = a
      .largestPart()
      .eq(0)
      .and(b.sub(Element.of(1)).largestPart().eq(0));
    when(isIdentity.not(), () => {
      const [g00, g01, g10, g11] = [b, a.neg(), a.conjugate(), b.conjugate()].map((g) => g.splat());
      const [left, right] = [A.at(0, j), A.at(0, j.add(1))];
      sweep({ ...rowsOf(j), alignTo: left }, (span) => {
        const [x, y] = [span.load(left), span.load(right)];
        span.store(left, g01.addTimes(y, g00.times(x)));
        span.store(right, g11.addTimes(y, g10.times(x)));
      });
    });
  });
}

/**
 * Takes a border, whose rows lie across `Z`, through the deletion of indices 0 and m. `partner`
 * has X[m, i] for i < m, and X[i, m] from there up to `end`.
 */
function updateBorder(
  Z: Operand,
  corners: Pointer,
  { m, end, pivot }: { m: Int; end: Int; pivot: Element },
  partner: { above: Pointer; below: Pointer },
): void {
  const divide = divider(pivot);
  const sample = (c: Int): void => {
    const [[zp, zq], [wp, wq]] = [c, c.add(1)].map((row) => [
      divide.element(Z.at(row, 0).get()),
      Z.at(row, m).get(),
    ]);
    addToCorner(corners.at(c.div(2)), [zp, zq, wp, wq]);
  };
  loop(0, Z.rows, sample, 2);
  sweep({ from: 0, to: Z.rows }, (span) => {
    const first = divide(span.load(Z.at(0, 0)));
    const move = (from: Int, to: Int, x: Splat): void =>
      span.store(Z.at(0, to), x.addTimes(first, span.load(Z.at(0, from))));
    loop(m.add(1), end, (i) => move(i, i, partner.below.at(i).splat()));
    loop(1, m, (back) => {
      const i = m.sub(back);
      move(i, i.add(1), partner.above.at(i).splat().neg());
    });
  });
}

/**
 * The Pfaffian's factors of a band matrix of even order, by unitary steps. `band[d, j]` is
 * X[j + d, j], with one more row, of zeros, for the bulge. `work` is (k + 1) × (k + 3) for
 * half-width k. Column 0 of each step stays in `band`. `border` has the border's rows, and
 * `figures` is that of a `Gauge`.
 */
export const bandFactors = kernel(
  { band: "out", work: "out", factors: "out", border: "out", figures: "out" },
  ({ band, work, factors, border, figures }) => {
    const [n, k] = [band.columns, band.rows.sub(2)];
    demand(k.ge(1), n.and(1).not(), factors.holds(n.div(2)), work.holds(k.add(1), k.add(3)));
    demand(
      border.columns.eq(n),
      border.rows.and(1).not(),
      figures.holds(border.rows.div(2).add(1)),
    );
    const rotations = work.part(0, k.add(1), k.add(1), 2);
    const unchanged = (v: Lanes): Lanes => v;

    const step = (first: Int): void => {
      const order = n.sub(first);
      const m = k.min(order.sub(1));
      const X = new Operand(band.at(0, first), order, order, 1, band.columnStride.sub(1));
      const bulgeEnd = (j: Int): Int => j.add(k).add(2).min(order);
      const pivot = gatherColumn(X, m, rotations);
      factors.at(first.div(2)).put(pivot.scale(m.and(1).chooseReal(-1, 1)));

      // X := G X Gᵀ. Rows are rotated as the columns of a transposed copy, so all of it is vector code.
      rotateColumns(X, m, rotations, (j) => ({ from: j.add(2), to: bulgeEnd(j) }));
      const inner = m.sub(1);
      const [above, below] = [
        { low: int(0).sub(m), high: int(-1) },
        { low: int(1), high: m },
      ];
      copyByRows(X.part(1, 1, m, m).transposed(), work.part(1, 1, m, m), above, unchanged);
      rotateColumns(work, m, rotations, (j) => ({ from: 1, to: j }));

      const Z = border.part(0, first, border.rows, order);
      rotateColumns(Z, m, rotations, () => ({ from: 0, to: Z.rows }));
      const partner = { above: work.at(0, m), below: X.at(0, m) };
      updateBorder(Z, figures.at(1), { m, end: bulgeEnd(inner), pivot }, partner);

      // Deleting indices 0 and m moves 1:m up by one, which takes the bulge back into the band.
      loop(1, m, (back) => {
        const j = m.sub(back);
        const [from, to] = [X.at(0, j), X.at(0, j.add(1))];
        sweep({ from: m.add(1), to: bulgeEnd(j), alignTo: to }, (span) =>
          span.store(to, span.load(from)),
        );
        band.at(k.add(1), first.add(j).add(1)).put(Element.of(0));
      });
      copyByRows(
        work.part(1, 1, inner, inner).transposed(),
        X.part(2, 2, inner, inner),
        below,
        unchanged,
      );
    };
    loop(0, n, step, 2);
  },
);
