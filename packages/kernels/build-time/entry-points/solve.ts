import {
  demand,
  type Int,
  kernel,
  type Lanes,
  loop,
  type Pointer,
  sweep,
  when,
} from "@ltlt/kernelgen";
import { combineColumns } from "../inlined/columns";
import { divider } from "../inlined/pivot";

/** Z := Z·U⁻¹ for a small upper triangular U. */
export const solveUpper = kernel(
  { U: "strided in", Z: "out", isUnit: "int" },
  ({ U, Z, isUnit }) => {
    demand(U.holds(Z.columns, Z.columns));
    loop(0, Z.columns, (j) => {
      const target = Z.at(0, j);
      const rows = { from: 0, to: Z.rows, alignTo: target };
      const weights = (l: Int) => [U.at(l, j).splat().neg()];
      combineColumns(Z, rows, [0, j, 1], [{ target, weights }]);
      when(isUnit.not(), () => {
        const divide = divider(U.at(j, j).get());
        sweep(rows, (span) => span.store(target, divide(span.load(target))));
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
