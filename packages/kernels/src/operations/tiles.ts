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
  const tiles = new Array<Tile>(2 * threads);
  const divide = (tile: Tile, first: number, count: number): void => {
    const some = count >> 1;
    const parts = cut(tile, region, count === 1 ? 2 / 3 : some / count);
    if (count === 1) {
      tiles[first] = parts[0];
      tiles[first + threads] = parts[1];
    } else {
      divide(parts[0], first, some);
      divide(parts[1], first + some, count - some);
    }
  };
  divide(whole, 0, threads);
  return tiles;
}

/** Cuts off a fraction of the entries: by columns, which are contiguous, unless the tile is tall. */
function cut({ rows, columns }: Tile, region: Region, fraction: number): [Tile, Tile] {
  const height = lengthOf(rows);
  const width = lengthOf(columns);
  const isTall = height > 1.5 * width;
  const corner = rows.start - columns.start;
  const wanted = fraction * entriesIn(height, width, corner, region);
  let low = 0;
  for (let high = isTall ? height : width; high - low > 1; ) {
    const middle = (low + high) >> 1;
    const entries = entriesIn(isTall ? middle : height, isTall ? width : middle, corner, region);
    if (entries < wanted) low = middle;
    else high = middle;
  }
  const { start, end } = isTall ? rows : columns;
  const at = Math.min(end, start + Math.round((low + 1) / GRID) * GRID);
  const part = (range: Range): Tile =>
    trimmed(isTall ? { rows: range, columns } : { rows, columns: range }, region);
  return [part({ start, end: at }), part({ start: at, end })];
}

/** Of a tile whose top left entry has i − j = `corner`. */
function entriesIn(height: number, width: number, corner: number, { low, high }: Region): number {
  return entriesFrom(height, width, low - corner) - entriesFrom(height, width, high + 1 - corner);
}

/** The entries with i − j ≥ diagonal, as a sum of triangles with their tips at the corners. */
function entriesFrom(height: number, width: number, diagonal: number): number {
  const side = Math.min(height + width, height - diagonal);
  return triangle(side) - triangle(side - height) - triangle(side - width);
}

function triangle(side: number): number {
  return side > 0 ? (side * (side + 1)) / 2 : 0;
}

function overlap(range: Range, from: number, to: number): Range {
  const start = Math.min(range.end, Math.max(range.start, from));
  return { start, end: Math.max(start, Math.min(range.end, to)) };
}
