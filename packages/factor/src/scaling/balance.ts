import { exponentOf } from "./exponents";
import { forEachEntry, type Lower } from "./lower";
import { ABSENT, bestMatchingBounds } from "./matching";

/** Entries within this factor of one another need only be scaled as a whole. */
const NARROW_SPREAD = 2 ** 12;

/**
 * Exponents d for which 2^d·X·2^d has no entry much above 1, and a permutation's worth of entries
 * near 1 (the symmetric form of MC64 scaling, after Duff and Pralet). Equal row norms would not do:
 * they can leave the entries that make up the Pfaffian far below the round-off of the others.
 * Undefined if X is singular by its pattern alone.
 */
export function balance(X: Lower): Int32Array | undefined {
  const order = X.entries.rows;
  const sizeOf = (re: number, im: number): number => Math.max(Math.abs(re), Math.abs(im));
  const sizes = { least: Number.MAX_VALUE, most: 0 };
  forEachEntry(X, (_i, _j, re, im) => {
    sizes.least = Math.min(sizes.least, sizeOf(re, im));
    sizes.most = Math.max(sizes.most, sizeOf(re, im));
  });
  if (sizes.most === 0) return undefined;
  if (sizes.most / sizes.least <= NARROW_SPREAD) {
    return new Int32Array(order).fill(-exponentOf(sizes.most) >> 1);
  }

  const { halfWidth } = X;
  const width = Math.min(order, 2 * halfWidth + 1);
  const firstColumn = (i: number): number => Math.max(0, Math.min(i - halfWidth, order - width));
  const weights = new Int16Array(order * width).fill(ABSENT);
  forEachEntry(X, (i, j, re, im) => {
    const exponent = exponentOf(sizeOf(re, im));
    weights[i * width + j - firstColumn(i)] = exponent;
    weights[j * width + i - firstColumn(j)] = exponent;
  });
  const bounds = bestMatchingBounds({ order, width, firstColumn, weights });
  return bounds?.rows.map((u, i) => -(u + bounds.columns[i]) >> 1);
}
