import {
  demand,
  type Int,
  int,
  kernel,
  loop,
  machine,
  repeatWhile,
  sweepGroups,
} from "@ltlt/kernelgen";

/**
 * Applies real plane rotations to neighbouring columns of Q, in turn. Each column of `rotations` has j, c
 * and s in its real parts, for (Q[:, j], Q[:, j+1]) := (c·Q[:, j] + s·Q[:, j+1], c·Q[:, j+1] − s·Q[:, j]).
 */
export const rotateColumns = kernel({ Q: "out", rotations: "in" }, ({ Q, rotations }) => {
  const count = rotations.columns;
  const columnOf = (k: Int): Int => rotations.at(0, k).get().parts[0].toInt();
  demand(rotations.holds(3, 0));
  loop(0, count, (k) => demand(columnOf(k).ge(0), columnOf(k).lt(Q.columns.sub(1))));
  // A few rows take all the rotations while they are in the cache.
  sweepGroups({ from: 0, to: Q.rows }, machine().hasMasks ? 8 : 2, (spans) => {
    const k = int(0).variable();
    repeatWhile(
      () => k.lt(count),
      () => {
        // Stores are the limit, so along a run of rotations the shared column stays in registers.
        const j = columnOf(k).variable();
        const carried = spans.map((span) => span.load(Q.at(0, j)).variable());
        repeatWhile(
          () => k.lt(count).and(columnOf(k.min(count.sub(1))).eq(j)),
          () => {
            const [a, b] = [Q.at(0, j), Q.at(0, j.add(1))];
            const [c, s] = [1, 2].map((row) => rotations.at(row, k).splatPart(0));
            for (const [v, span] of spans.entries()) {
              const [x, y] = [carried[v], span.load(b)];
              span.store(a, x.mul(c).plusProduct(y, s));
              x.set(y.mul(c).minusProduct(x, s));
            }
            j.set(j.add(1));
            k.set(k.add(1));
          },
        );
        for (const [v, span] of spans.entries()) span.store(Q.at(0, j), carried[v]);
      },
    );
  });
});
