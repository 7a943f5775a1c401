import { Element, type Int, int, Lanes, loop, type Operand, sweep, times } from "@ltlt/kernelgen";
import { dotColumns, inColumnGroups } from "./columns";

/**
 * y += α·A·x for a skew A. Each entry of its triangle is read once, for its column and its row. A lower
 * triangle may lack its last columns, which then count as zero.
 */
export function addSkewProduct(
  A: Operand,
  x: Operand,
  y: Operand,
  alpha: Element,
  isLower: Int,
): void {
  const n = A.rows;
  inColumnGroups(A.columns, (j, size) => {
    const columns = times(size, (c) => A.at(0, j.add(c)));
    const own = times(size, (c) => x.at(j.add(c)).get());
    const weights = own.map((entry) => alpha.mul(entry).splat());
    const rows = { from: isLower.choose(j.add(size), 0), to: isLower.choose(n, j) };
    const dots = dotColumns(columns, x.origin, rows, { target: y.origin, weights });
    // The group's own small triangle. Entry (b, a) is minus entry (a, b).
    const sums = times(size, () => Element.of(0));
    for (let b = 1; b < size; b++) {
      for (let a = 0; a < b; a++) {
        const stored = A.at(j.add(isLower.choose(b, a)), j.add(isLower.choose(a, b))).get();
        const entry = stored.scale(isLower.chooseReal(1, -1));
        sums[b] = sums[b].add(entry.mul(own[a]));
        sums[a] = sums[a].sub(entry.mul(own[b]));
      }
    }
    for (const [c, dot] of dots.entries()) {
      const at = y.at(j.add(c));
      at.put(at.get().add(alpha.mul(sums[c].sub(dot))));
    }
  });
}

/** y := α·(M + Σ l·xᵀ − x·lᵀ)·x, for a strict lower triangle M, or its first columns. */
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
