import {
  type Int,
  type Lanes,
  loop,
  machine,
  maskOf,
  type Operand,
  sweep,
  when,
} from "@ltlt/kernelgen";
import { holdsTile, type Region, rowsIn } from "./region";
import { loadTileByRows } from "./tiles";

type Change = (v: Lanes) => Lanes;

/** B := change(A) in the region, for A with contiguous columns. */
export function copyByColumns(A: Operand, B: Operand, region: Region, change: Change): void {
  loop(0, B.columns, (j) => {
    const [from, to] = [A.at(0, j), B.at(0, j)];
    // A result's memory is not in the cache.
    const ahead = B.at(0, j.add(2));
    sweep(rowsIn(region, B, j), (span) => {
      ahead.at(span.row).prefetch();
      span.store(to, change(span.load(from)));
    });
  });
}

/** B := change(A) in the region, for A with contiguous rows. */
export function copyByRows(A: Operand, B: Operand, region: Region, change: Change): void {
  const { width } = machine();
  const strip = (j: Int): void => {
    const tile = (i: Int, isEdge: boolean): void => {
      for (const [c, v] of loadTileByRows(A, i, j, isEdge).entries()) {
        const column = j.add(c);
        const { from, to } = rowsIn(region, B, column);
        const mask = isEdge
          ? column.lt(B.columns).choose(maskOf(from.sub(i), to.sub(i)), 0)
          : undefined;
        B.at(i, column).store(change(v), mask);
      }
    };
    const first = rowsIn(region, B, j).from.and(-width);
    const end = rowsIn(region, B, j.add(width - 1)).to;
    loop(
      first,
      end,
      (i) =>
        when(
          holdsTile(region, B, [i, j], [width, width]),
          () => tile(i, false),
          () => tile(i, true),
        ),
      width,
    );
  };
  loop(0, B.columns, strip, width);
}
