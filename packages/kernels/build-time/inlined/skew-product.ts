import {
  type Element,
  type Int,
  int,
  Lanes,
  loop,
  type Operand,
  sweep,
  times,
} from "@ltlt/kernelgen";
import { dotColumns, inColumnGroups } from "./columns";

/** y += α·A·x for a skew A. Each entry of its triangle is read once, for its column and its row. */
export function addSkewProduct(
  A: Operand,
  x: Operand,
  y: Operand,
  alpha: Element,
  isLower: Int,
): void {
  const n = A.rows;
  const addColumns = (j: Int, size: number, from: Int, to: Int): void => {
    const columns = times(size, (c) => A.at(0, j.add(c)));
    const weights = times(size, (c) => alpha.mul(x.at(j.add(c)).get()).splat());
    const dots = dotColumns(columns, x.origin, { from, to }, { target: y.origin, weights });
    for (const [c, dot] of dots.entries()) {
      const at = y.at(j.add(c));
      at.put(at.get().sub(alpha.mul(dot)));
    }
  };
  inColumnGroups(n, (j, size) => {
    addColumns(j, size, isLower.choose(j.add(size), 0), isLower.choose(n, j));
    // The group's own small triangle.
    for (let b = 1; b < size; b++) {
      for (let a = 0; a < b; a++) {
        const [row, column] = [j.add(isLower.choose(b, a)), j.add(isLower.choose(a, b))];
        const entry = alpha.mul(A.at(row, column).get());
        y.at(row).put(
          y
            .at(row)
            .get()
            .add(entry.mul(x.at(column).get())),
        );
        y.at(column).put(
          y
            .at(column)
            .get()
            .sub(entry.mul(x.at(row).get())),
        );
      }
    }
  });
}

/** y := α·(M + Σ l·xᵀ − x·lᵀ)·x, for a strict lower triangle M. */
export function delayedTimes(
  M: Operand,
  pairs: Operand,
  x: Operand,
  y: Operand,
  alpha: Element,
): void {
  const rows = { from: 0, to: M.rows };
  sweep(rows, (span) => span.store(y.origin, Lanes.zero()));
  const addPair = (c: Int): void => {
    const columns = [pairs.at(0, c), pairs.at(0, c.add(1))];
    const [first, second] = dotColumns(columns, x.origin, rows).map((dot) =>
      alpha.mul(dot).splat(),
    );
    sweep(rows, (span) => {
      const partial = second.addTimes(span.load(columns[0]), span.load(y.origin));
      span.store(y.origin, first.neg().addTimes(span.load(columns[1]), partial));
    });
  };
  loop(0, pairs.columns, addPair, 2);
  addSkewProduct(M, x, y, alpha, int(1));
}
