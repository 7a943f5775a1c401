import {
  demand,
  type Int,
  kernel,
  Lanes,
  loop,
  machine,
  type Operand,
  type Pointer,
  when,
} from "@ltlt/kernelgen";
import { Abreast, acrossParts, eliminateAbreast } from "../inlined/abreast";
import { READING, type Reading } from "../inlined/load-skew";
import { loadTileByRows } from "../inlined/tiles";

/** Vector e of `raw` gets element e of each of the members in `group`'s rows. */
function interleave(group: Operand, raw: Pointer): void {
  const { width } = machine();
  const tile = (e: Int, isEdge: boolean): void => {
    for (const [c, v] of loadTileByRows(group, 0, e, isEdge).entries())
      raw
        .at(e.mul(width))
        .at(c * width)
        .store(v);
  };
  loop(
    0,
    group.columns,
    (e) =>
      when(
        group.holds(width, e.add(width)),
        () => tile(e, false),
        () => tile(e, true),
      ),
    width,
  );
}

/** As `loadSkew`, for each lane. */
function load(
  S: Abreast,
  X: Abreast,
  probes: Operand,
  { fromUpper, sign, compares }: Reading,
): [largest: Lanes, mismatch: Lanes] {
  const zero = Lanes.zero();
  const [largest, mismatch, poison] = [zero.variable(), zero.variable(), zero.variable()];
  const [upperLanes, comparedLanes] = [fromUpper, compares].map((flag) => flag.choose(-1, 0));
  const check = (x: Lanes, sum: Lanes): void => {
    const compared = sum.where(comparedLanes, zero);
    mismatch.set(mismatch.max(compared.abs()));
    poison.set(poison.add(x.add(compared).mul(zero)));
  };
  const signs = sign.splat();
  loop(0, X.order, (j) => {
    check(zero, S.at(j, j).load().add(S.at(j, j).load()));
    X.at(j, j).store(zero);
    loop(j.add(1), X.order, (i) => {
      const [lower, upper] = [S.at(i, j).load(), S.at(j, i).load()];
      const x = upper.where(upperLanes, lower);
      check(x, upper.add(lower));
      largest.set(largest.max(x.abs()));
      X.at(i, j).store(x.mul(signs));
    });
    loop(0, probes.columns, (c) => X.at(X.order.add(c), j).store(probes.at(j, c).get().fill()));
  });
  loop(X.order, X.rows, (i) => X.at(i, X.order).store(zero));
  const [top, worst] = [largest, mismatch].map((v) => acrossParts(v, (a, b) => a.max(b)));
  return [top, worst.add(acrossParts(poison, (a, b) => a.add(b)))];
}

/**
 * As `pairBatch`, for members with no gaps, a vector's worth at a time. `reports` has a row for each
 * member. `work` is one column, of (2n + the border's rows + 4)·(n + 4) vectors.
 */
export const pairBatchAbreast = kernel(
  { stack: "in", probes: "in", work: "out", reports: "out", ...READING },
  ({ stack, probes, work, reports, ...reading }) => {
    const { width } = machine();
    const [n, count] = [probes.rows, stack.columns];
    const rows = n.add(probes.columns);
    demand(
      n.and(1).not(),
      probes.columns.and(1).not(),
      probes.columns.ge(2),
      count.and(width - 1).not(),
    );
    demand(stack.rows.eq(n.mul(n)), reports.holds(count, rows.div(2).add(3)));
    demand(work.holds(rows.add(n).add(4).mul(n.add(4)).mul(width)));
    const X = new Abreast(work.origin, n, rows);
    const S = new Abreast(X.at(0, n.add(1)), n, n);
    const eliminateGroup = (first: Int): void => {
      interleave(stack.part(0, first, stack.rows, width).transposed(), S.at(0, 0));
      const [largest, mismatch] = load(S, X, probes, reading);
      reports.at(first, 0).store(largest);
      reports.at(first, 1).store(mismatch);
      eliminateAbreast(X, largest, (k, v) =>
        reports.at(first, 2).at(reports.columnStride.mul(k)).store(v),
      );
    };
    loop(0, count, eliminateGroup, width);
  },
);
