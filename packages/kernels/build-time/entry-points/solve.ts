import {
  demand,
  Element,
  type Int,
  kernel,
  type Lanes,
  loop,
  machine,
  type Pointer,
  sweep,
  sweepGroups,
  times,
  when,
} from "@ltlt/kernelgen";
import { dotColumns, inColumnGroups } from "../inlined/columns";
import { divider } from "../inlined/pivot";

/** Z := Z·U⁻¹ for a small upper triangular U. Z[i, j] must be zero where i − j > `high`, and stays so. */
export const solveUpper = kernel(
  { U: "strided in", Z: "out", isUnit: "int", high: "int" },
  ({ U, Z, isUnit, high }) => {
    demand(U.holds(Z.columns, Z.columns));
    // A few rows go through all columns while they are in the cache. Each sum takes a register.
    sweepGroups({ from: 0, to: Z.rows }, machine().vectorBytes === 64 ? 4 : 2, (spans) => {
      const first = spans[0].row.sub(high).max(0).min(Z.columns);
      inColumnGroups(Z.columns.sub(first), (skipped, size) => {
        const j = first.add(skipped);
        const sums = times(size, (c) =>
          spans.map((span) => span.load(Z.at(0, j.add(c))).variable()),
        );
        const subtract = (c: number, weight: Pointer, known: readonly Lanes[]): void => {
          const factor = weight.splat().neg();
          for (const [v, sum] of sums[c].entries()) sum.set(factor.addTimes(known[v], sum));
        };
        const column = Z.at(spans[0].row, first).variable();
        const weights = times(size, (c) => U.at(first, j.add(c)).variable());
        loop(first, j, () => {
          const known = spans.map((span) => column.at(span.shift).load(span.mask));
          for (const [c, weight] of weights.entries()) {
            subtract(c, weight, known);
            weight.advance(U.rowStride);
          }
          column.advance(Z.columnStride);
        });
        for (const [c, own] of sums.entries()) {
          for (let b = 0; b < c; b++) subtract(c, U.at(j.add(b), j.add(c)), sums[b]);
          when(isUnit.not(), () => {
            const divide = divider(U.at(j.add(c), j.add(c)).get());
            for (const sum of own) sum.set(divide(sum));
          });
          for (const [v, span] of spans.entries()) span.store(Z.at(0, j.add(c)), own[v]);
        }
      });
    });
  },
);

/**
 * Y := Z·T⁻¹ for a skew tridiagonal T of even order. Column j of Y·T is τ[j]·Y[j+1] − τ[j−1]·Y[j−1],
 * so the odd columns of Y follow forwards from the even ones of Z, and the even ones backwards.
 */
export const solveTridiagonal = kernel(
  { tau: "strided in", Z: "in", Y: "out" },
  ({ tau, Z, Y }) => {
    const n = Z.columns;
    demand(n.and(1).not(), tau.holds(n.sub(1)), Y.holds(Z.rows, n));
    /** Y[to] := (Z[from] + sign·τ[coupling]·Y[known]) / (sign·τ[pivot]) */
    const substitute = (to: Int, from: Int, sign: 1 | -1, isFirst: Int): void => {
      const [target, source] = [Y.at(0, to), Z.at(0, from)];
      const pivot = to.min(from);
      const divide = divider(tau.at(pivot).get().scale(sign));
      const solve = (add: (z: Lanes, load: (top: Pointer) => Lanes) => Lanes): void =>
        sweep({ from: 0, to: Z.rows, alignTo: target }, (span) =>
          span.store(target, divide(add(span.load(source), span.load))),
        );
      when(
        isFirst,
        () => solve((z) => z),
        () => {
          const coupling = tau.at(pivot.sub(sign)).get().scale(sign).splat();
          const known = Y.at(0, to.sub(2 * sign));
          solve((z, load) => coupling.addTimes(load(known), z));
        },
      );
    };
    const step = (j: Int): void => {
      substitute(j.add(1), j, 1, j.eq(0));
      substitute(n.sub(j).sub(2), n.sub(j).sub(1), -1, j.eq(0));
    };
    loop(0, n, step, 2);
  },
);

/** b := L⁻¹·b, as far as L's columns reach. L is unit lower trapezoidal; its diagonal is not read. */
export const solveLower = kernel({ L: "in", b: "out" }, ({ L, b }) => {
  demand(L.columns.le(L.rows), b.holds(L.rows));
  inColumnGroups(L.columns, (j, size) => {
    const known: Element[] = [];
    for (let c = 0; c < size; c++) {
      const at = b.at(j).at(c);
      known.push(
        known.reduce((rest, x, k) => rest.sub(L.at(j.add(c), j.add(k)).get().mul(x)), at.get()),
      );
      at.put(known[c]);
    }
    const weights = known.map((x) => x.splat().neg());
    const columns = times(size, (c) => L.at(0, j.add(c)));
    sweep({ from: j.add(size), to: L.rows }, (span) =>
      span.store(
        b.origin,
        weights.reduce((sum, w, c) => w.addTimes(span.load(columns[c]), sum), span.load(b.origin)),
      ),
    );
  });
});

/** b := L⁻ᵀ·b, likewise. */
export const solveLowerTransposed = kernel({ L: "in", b: "out" }, ({ L, b }) => {
  demand(L.columns.le(L.rows), b.holds(L.rows));
  inColumnGroups(L.columns, (back, size) => {
    const j = L.columns.sub(back).sub(size);
    const columns = times(size, (c) => L.at(0, j.add(c)));
    const dots = dotColumns(columns, b.origin, { from: j.add(size), to: L.rows });
    const known: Element[] = [];
    for (let c = size - 1; c >= 0; c--) {
      const at = b.at(j).at(c);
      known[c] = known.reduce(
        (rest, x, k) => rest.sub(columns[c].at(j).at(k).get().mul(x)),
        at.get().sub(dots[c]),
      );
      at.put(known[c]);
    }
  });
});

/** y := T⁻¹·z for a skew tridiagonal T of even order, whose row j gives τ[j−1]·y[j−1] − τ[j]·y[j+1]. */
export const solveTridiagonalVector = kernel({ tau: "in", z: "in", y: "out" }, ({ tau, z, y }) => {
  const n = z.rows;
  demand(n.and(1).not(), n.ge(2), tau.holds(n.sub(1)), y.holds(n));
  const [forwards, backwards] = times(2, () => Element.of(0).variable());
  const step = (j: Int): void => {
    const back = n.sub(j).sub(2);
    const odd = divider(tau.at(j).get()).element(forwards.sub(z.at(j).get()));
    const even = divider(tau.at(back).get()).element(backwards.add(z.at(back).at(1).get()));
    y.at(j).at(1).put(odd);
    y.at(back).put(even);
    when(back.gt(0), () => {
      forwards.set(tau.at(j).at(1).get().mul(odd));
      backwards.set(tau.at(back).at(-1).get().mul(even));
    });
  };
  loop(0, n, step, 2);
});
