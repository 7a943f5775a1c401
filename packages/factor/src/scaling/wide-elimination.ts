import { forEachEntry, type Lower } from "./lower";
import { Wide } from "./wide";

interface Entry {
  readonly index: number;
  readonly value: Wide;
}

/**
 * Pf(2^d·X·2^d) by pivoted elimination in numbers that cannot leave their range. It is the last
 * resort: plain JavaScript, though it skips zeros. Indices are deleted rather than swapped.
 */
export function wideElimination(X: Lower, d: Int32Array): Wide {
  // upper[i][j − i] is X[i, j], for j > i.
  const upper: (Wide | undefined)[][] = Array.from(d, () => []);
  forEachEntry(X, (i, j, re, im) => {
    upper[j][i - j] = new Wide(-re, -im, d[i] + d[j]);
  });
  const isDeleted = new Uint8Array(d.length);
  /** Deletes index i and returns its row, from column `first` on. */
  const takeRow = (i: number, first: number): Entry[] => {
    const row: Entry[] = [];
    isDeleted[i] = 1;
    for (let index = first; index < i + upper[i].length || index < i; index++) {
      const value = index < i ? upper[index][i - index]?.multiply(-1) : upper[i][index - i];
      if (value && !value.isZero && !isDeleted[index]) row.push({ index, value });
    }
    upper[i] = [];
    return row;
  };

  const product = new Wide();
  for (let first = 0; first < d.length; first++) {
    if (isDeleted[first]) continue;
    const row = takeRow(first, first);
    if (row.length === 0) return new Wide(0);
    const pivot = row.reduce((best, entry) =>
      entry.value.logAbs() > best.value.logAbs() ? entry : best,
    );
    // Moving the pivot's index next to the first passes over those in between.
    const passed = isDeleted.subarray(first, pivot.index).reduce((sum, gone) => sum + 1 - gone, 0);
    product.multiplyWide(pivot.value).multiply(passed % 2 === 0 ? 1 : -1);

    // X[i, j] += x[i]·l[j] − l[i]·x[j], with x the pivot's row and l the first row over the pivot.
    const x = takeRow(pivot.index, first);
    for (const entry of row) {
      if (entry === pivot) continue;
      const l = entry.value.divide(pivot.value);
      for (const { index, value } of x) {
        if (index === entry.index) continue;
        const term = value
          .copy()
          .multiplyWide(l)
          .multiply(index < entry.index ? 1 : -1);
        const [line, at] = [upper[Math.min(index, entry.index)], Math.abs(index - entry.index)];
        line[at] = line[at]?.add(term) ?? term;
      }
    }
  }
  return product;
}
