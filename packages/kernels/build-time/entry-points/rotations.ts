import { demand, type Int, kernel, loop, machine, sweepGroups } from "@ltlt/kernelgen";

/**
 * Applies real plane rotations to columns of Q, in turn. Each column of `rotations` has a, b, c and s
 * in its real parts, for (Q[:, a], Q[:, b]) := (c·Q[:, a] + s·Q[:, b], c·Q[:, b] − s·Q[:, a]).
 */
export const rotateColumns = kernel({ Q: "out", rotations: "in" }, ({ Q, rotations }) => {
  const columnsOf = (k: Int): Int[] =>
    [0, 1].map((row) => rotations.at(row, k).get().parts[0].toInt());
  demand(rotations.holds(4, 0));
  loop(0, rotations.columns, (k) =>
    demand(...columnsOf(k).map((j) => j.ge(0).and(j.lt(Q.columns)))),
  );
  // A few rows take all the rotations while they are in the cache.
  sweepGroups({ from: 0, to: Q.rows }, machine().hasMasks ? 8 : 4, (spans) =>
    loop(0, rotations.columns, (k) => {
      const [a, b] = columnsOf(k).map((j) => Q.at(0, j));
      const [c, s] = [2, 3].map((row) => rotations.at(row, k).splatPart(0));
      for (const span of spans) {
        const [x, y] = [span.load(a), span.load(b)];
        span.store(a, x.mul(c).plusProduct(y, s));
        span.store(b, y.mul(c).minusProduct(x, s));
      }
    }),
  );
});
