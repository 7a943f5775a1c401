// How threads share the entries of a product.
import type { Range } from "../block";
import type { Region } from "./region";

/** A rectangle of a matrix. */
export interface Tile {
  readonly rows: Range;
  readonly columns: Range;
}

/** Tiles are multiples of this, and so of most register tiles, but for those at the rim. */
const GRID = 24;

export function lengthOf({ start, end }: Range): number {
  return end - start;
}

/** Leaves out the rows and columns that miss the region. */
export function trimmed({ rows, columns }: Tile, { low, high }: Region): Tile {
  return {
    rows: overlap(rows, columns.start + low, columns.end + high),
    columns: overlap(columns, rows.start - high, rows.end - low),
  };
}

/**
 * Gives each thread an equal share of the region, as two thirds and a third, which a faster thread can take
 * over. Thread t's tiles are at t and t + threads. Some may be empty.
 */
export function shareTiles(whole: Tile, region: Region, threads: number): Tile[] {
  const divide = (tile: Tile, count: number): Tile[] => {
    if (count === 1) return [tile];
    const some = count >> 1;
    const [first, second] = cut(tile, region, some / count);
    return [...divide(first, some), ...divide(second, count - some)];
  };
  const shares = divide(whole, threads).map((share) => cut(share, region, 2 / 3));
  return [...shares.map(([large]) => large), ...shares.map(([, small]) => small)];
}

/** Cuts off a fraction of the entries: by columns, which are contiguous, unless the tile is tall. */
function cut(tile: Tile, region: Region, fraction: number): [Tile, Tile] {
  const side = lengthOf(tile.rows) > 1.5 * lengthOf(tile.columns) ? "rows" : "columns";
  const { start, end } = tile[side];
  const part = (range: Range): Tile =>
    side === "rows" ? { rows: range, columns: tile.columns } : { rows: tile.rows, columns: range };
  const wanted = fraction * entriesIn(tile, region);
  let [low, high] = [start, end];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (entriesIn(part({ start, end: middle }), region) < wanted) low = middle;
    else high = middle;
  }
  const at = Math.min(end, start + Math.round((high - start) / GRID) * GRID);
  return [trimmed(part({ start, end: at }), region), trimmed(part({ start: at, end }), region)];
}

function entriesIn({ rows, columns }: Tile, { low, high }: Region): number {
  const [height, width] = [lengthOf(rows), lengthOf(columns)];
  const triangle = (side: number): number => (side > 0 ? (side * (side + 1)) / 2 : 0);
  /** The entries with i − j ≥ diagonal, as a sum of triangles with their tips at the corners. */
  const from = (diagonal: number): number => {
    const side = Math.min(height + width, rows.end - columns.start - diagonal);
    return triangle(side) - triangle(side - height) - triangle(side - width);
  };
  return from(low) - from(high + 1);
}

function overlap(range: Range, from: number, to: number): Range {
  const start = Math.min(range.end, Math.max(range.start, from));
  return { start, end: Math.max(start, Math.min(range.end, to)) };
}
