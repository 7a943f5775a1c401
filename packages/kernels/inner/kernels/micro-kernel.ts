import { type Int, int, Lanes, loop, machine, type Pointer, times } from "@ltlt/kernelgen";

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
  const { tileVectors, tileColumns, width, parts, hasPrefetch } = machine();
  const height = tileVectors * width;
  const sums = times(tileColumns, () => times(vectors, () => Lanes.zero().variable()));
  const [a, b, c] = [tile.left, tile.right, tile.corner].map((pointer) => pointer.variable());

  const steps = (count: number): void => {
    for (let l = 0; l < count; l++) {
      for (let part = 0; part < parts; part++) {
        const column = times(vectors, (v) => a.at((l * parts + part) * height + v * width).load());
        for (const [j, sum] of sums.entries()) {
          const factor = b.at(l * tileColumns + j).splatPart(part);
          for (const [v, x] of column.entries()) sum[v].set(sum[v].plusProduct(x, factor));
        }
      }
    }
    a.advance(count * parts * height);
    b.advance(count * tileColumns);
  };
  const unroll = UNROLL / parts;
  const unrolled = tile.depth.and(-unroll);
  // C is fetched a column at a time: all at once would starve the loads of A.
  const fetching = hasPrefetch ? unrolled.min(unroll * tileColumns) : int(0);
  const stepsWithPrefetch = (): void => {
    const { elementBytes } = machine();
    for (let row = 0; row < vectors * width; row += 64 / elementBytes) c.at(row).prefetch();
    c.at(vectors * width - 1).prefetch();
    c.advance(tile.columnStride);
    steps(unroll);
  };
  if (hasPrefetch) loop(0, fetching, stepsWithPrefetch, unroll);
  loop(fetching, unrolled, () => steps(unroll), unroll);
  loop(unrolled, tile.depth, () => steps(1));
  return sums;
}
