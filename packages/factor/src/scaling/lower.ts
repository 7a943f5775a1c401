import type { Block } from "@ltlt/kernels/internal";
import { TRAITS } from "@ltlt/matrix/internal";

/** The entries (i, j) of a skew matrix with j < i ≤ j + halfWidth; the others below are zero. */
export interface Lower {
  readonly entries: Block;
  readonly halfWidth: number;
}

/** Visits the entries that are not zero, column by column. */
export function forEachEntry(
  { entries, halfWidth }: Lower,
  visit: (i: number, j: number, re: number, im: number) => void,
): void {
  const { data } = entries.store;
  const { parts } = TRAITS[entries.dtype];
  for (let j = 0; j < entries.columns; j++) {
    const end = Math.min(entries.rows, j + 1 + halfWidth);
    for (let i = j + 1; i < end; i++) {
      const at = entries.position(i, j) * parts;
      const re = data[at];
      const im = parts === 2 ? data[at + 1] : 0;
      if (re !== 0 || im !== 0) visit(i, j, re, im);
    }
  }
}

/**
 * The triangle as rows or as columns, whichever lie closer in memory. Line i has sign·X[i, j] for j
 * from `start(i)` up to `end(i)`, `step` numbers apart.
 */
export class Lines {
  readonly sign: 1 | -1;
  readonly step: number;
  private readonly view: Block;
  private readonly parts: number;

  constructor(private readonly X: Lower) {
    const { entries } = X;
    const isByRows = Math.abs(entries.columnStride) < Math.abs(entries.rowStride);
    this.sign = isByRows ? 1 : -1;
    this.view = isByRows ? entries : entries.transposed();
    this.parts = TRAITS[entries.dtype].parts;
    this.step = this.view.columnStride * this.parts;
  }

  start(i: number): number {
    return this.sign > 0 ? Math.max(0, i - this.X.halfWidth) : i + 1;
  }

  end(i: number): number {
    return this.sign > 0 ? i : Math.min(this.view.rows, i + 1 + this.X.halfWidth);
  }

  /** Where the entry lies in the store's array. */
  at(i: number, j: number): number {
    return this.view.position(i, j) * this.parts;
  }
}

/** Whether an entry is not zero, and yet below the limit for even columns, or that for odd ones. */
export function hasEntryBelow(X: Lower, limits: readonly [number, number]): boolean {
  let isFound = false;
  forEachEntry(X, (_i, j, re, im) => {
    isFound ||= !(Math.abs(re) + Math.abs(im) >= limits[j % 2]);
  });
  return isFound;
}

/** to := sign·X, within X's band, where `to` may have another precision. */
export function widen(X: Lower, sign: number, to: Block): void {
  const [source, target] = [X.entries.store.data, to.store.data];
  const { parts } = TRAITS[to.dtype];
  const lines = new Lines(X);
  const view = lines.sign > 0 ? to : to.transposed();
  for (let i = 0; i < to.rows; i++) {
    const end = lines.end(i);
    for (let j = lines.start(i), at = lines.at(i, j); j < end; j++, at += lines.step) {
      const place = view.position(i, j) * parts;
      target[place] = sign * source[at];
      if (parts === 2) target[place + 1] = sign * source[at + 1];
    }
  }
}
