import {
  type Int,
  Lanes,
  loop,
  machine,
  type Pointer,
  repeatWhile,
  times,
  when,
} from "@ltlt/kernelgen";
import { rightSplat, rightStep, tileRows } from "./panels";

/** Steps of depth, in reals, in one pass of the loop. */
const UNROLL = 4;

export interface Tile {
  /** A panel from `packLeft`, moved down to the first vector wanted. */
  readonly left: Pointer;
  /** A panel from `packRight`. */
  readonly right: Pointer;
  readonly depth: Int;
  /** The tile's place in C, for prefetching. */
  readonly corner: Pointer;
  readonly columnStride: Int;
}

/**
 * The micro-kernel: left·right for `vectors` vectors by `tileColumns` columns, summed in registers
 * from zero and in order of depth. Returns `sums[column][vector]`.
 */
export function microKernel(tile: Tile, vectors: number): Lanes[][] {
  const { tileColumns, width, parts, elementBytes, isWasm } = machine();
  const { depth } = tile;
  const sums = times(tileColumns, () => times(vectors, () => Lanes.zero().variable()));
  const [a, b, c] = [tile.left, tile.right, tile.corner].map((pointer) => pointer.variable());

  /** Real step s from the pointers on: a rank-1 update of the sums. */
  const step = (s: number): void => {
    const column = times(vectors, (v) => a.at(s * tileRows() + v * width).load());
    for (const [j, sum] of sums.entries()) {
      const factor = rightSplat(b.at(Math.floor(s / parts) * rightStep()), j, s % parts);
      for (const [v, x] of column.entries()) sum[v].set(sum[v].plusProduct(x, factor));
    }
  };
  const advance = (count: number): void => {
    a.advance(count * tileRows());
    b.advance((count / parts) * rightStep());
  };
  const steps = (count: number): void => {
    times(count, step);
    advance(count);
  };
  const unroll = UNROLL / parts;

  if (isWasm) {
    // V8 moves all loads to the top of a basic block and then spills, so each step gets its own.
    const stepsFrom = (s: number, remaining: Int): void => {
      step(s);
      if (s + 1 < UNROLL) when(remaining.gt(s + 1), () => stepsFrom(s + 1, remaining));
    };
    const remaining = depth.mul(parts).variable();
    repeatWhile(
      () => remaining.gt(0),
      () => {
        stepsFrom(0, remaining);
        advance(UNROLL);
        remaining.set(remaining.sub(UNROLL));
      },
    );
    return sums;
  }

  // C is fetched a column at a time: all at once would starve the loads of A.
  const stepsWithPrefetch = (): void => {
    for (let row = 0; row < vectors * width; row += 64 / elementBytes) c.at(row).prefetch();
    c.at(vectors * width - 1).prefetch();
    c.advance(tile.columnStride);
    steps(UNROLL);
  };
  const unrolled = depth.and(-unroll);
  const fetching = unrolled.min(unroll * tileColumns);
  loop(0, fetching, stepsWithPrefetch, unroll);
  loop(fetching, unrolled, () => steps(UNROLL), unroll);
  loop(unrolled, depth, () => steps(parts));
  return sums;
}
