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
