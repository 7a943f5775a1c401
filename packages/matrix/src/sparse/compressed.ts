import { allocateStorage, type Dtype, type Storage, TRAITS } from "../dtype";
import { LtltError } from "../error";

/**
 * Compressed rows: row i has the columns from `starts[i]` up to `starts[i + 1]` of `neighbours`, in
 * rising order. An entry may be zero, and still belongs to the pattern.
 */
export interface Compressed {
  readonly order: number;
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  readonly values: Storage;
  readonly dtype: Dtype;
}

/** Entries by their coordinates, in any order. Those at one place add up. */
export interface Entries {
  readonly rows: ArrayLike<number>;
  readonly columns: ArrayLike<number>;
  readonly values: Storage;
  readonly dtype: Dtype;
}

/** The items, or all numbers below the keys' count, sorted stably by a key below `order`. */
function sortedBy(keys: Int32Array, order: number, items?: Int32Array): Int32Array {
  const next = new Int32Array(order + 1);
  for (let k = 0; k < keys.length; k++) next[keys[k] + 1]++;
  for (let i = 0; i < order; i++) next[i + 1] += next[i];
  const sorted = new Int32Array(keys.length);
  for (let k = 0; k < keys.length; k++) {
    const item = items ? items[k] : k;
    sorted[next[keys[item]]++] = item;
  }
  return sorted;
}

/**
 * A lower triangle with its diagonal. An entry (i, j) is put there times `signOf(i, j)`, at
 * (j, i) if it lies above the diagonal. With the sign 0 it adds nothing, and is not read.
 */
export function folded(
  order: number,
  entries: Entries,
  signOf: (i: number, j: number) => number,
): Compressed {
  const { rows, columns, dtype } = entries;
  const { parts } = TRAITS[dtype];
  const [high, low] = [new Int32Array(rows.length), new Int32Array(rows.length)];
  for (let k = 0; k < rows.length; k++) {
    high[k] = Math.max(rows[k], columns[k]);
    low[k] = Math.min(rows[k], columns[k]);
  }
  const sorted = sortedBy(high, order, sortedBy(low, order));
  const [starts, neighbours] = [new Int32Array(order + 1), new Int32Array(rows.length)];
  const values = allocateStorage(dtype, rows.length);
  let count = 0;
  for (let at = 0; at < sorted.length; at++) {
    const k = sorted[at];
    if (at === 0 || high[k] !== high[sorted[at - 1]] || low[k] !== low[sorted[at - 1]]) {
      neighbours[count++] = low[k];
      starts[high[k] + 1]++;
    }
    const sign = signOf(rows[k], columns[k]);
    for (let part = 0; part < parts && sign !== 0; part++) {
      values[(count - 1) * parts + part] += sign * entries.values[k * parts + part];
    }
  }
  for (let i = 0; i < order; i++) starts[i + 1] += starts[i];
  return {
    order,
    starts,
    neighbours: neighbours.subarray(0, count),
    values: values.subarray(0, count * parts),
    dtype,
  };
}

/** The skew matrix with this strict lower triangle, in both triangles. */
export function mirrored(lower: Compressed): Compressed {
  const { order, dtype } = lower;
  const { parts } = TRAITS[dtype];
  const starts = new Int32Array(order + 1);
  forEachStored(lower, (i, j) => {
    starts[i + 1] += +(i !== j);
    starts[j + 1] += +(i !== j);
  });
  for (let i = 0; i < order; i++) starts[i + 1] += starts[i];
  const [neighbours, values] = [
    new Int32Array(starts[order]),
    allocateStorage(dtype, starts[order]),
  ];
  const next = starts.slice();
  forEachStored(lower, (row, column, k) => {
    if (row === column) return;
    for (let part = 0; part < parts; part++) {
      const value = lower.values[k * parts + part];
      if (!Number.isFinite(value)) {
        const message = `the entries at (${row}, ${column}) add up to more than ${dtype} holds`;
        throw new LtltError("NOT_FINITE", message, { row, column });
      }
      values[next[row] * parts + part] = value;
      values[next[column] * parts + part] = 0 - value;
    }
    neighbours[next[row]++] = column;
    neighbours[next[column]++] = row;
  });
  return { order, starts, neighbours, values, dtype };
}

export function forEachStored(
  { order, starts, neighbours }: Compressed,
  visit: (i: number, j: number, k: number) => void,
): void {
  for (let i = 0; i < order; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) visit(i, neighbours[k], k);
  }
}
