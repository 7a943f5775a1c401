/** The weight of an entry that no matching may use. */
export const ABSENT = -(2 ** 15);

/** Integer weights of a square matrix: row i has `width` of them, from `firstColumn(i)` on. */
export interface Weights {
  readonly order: number;
  readonly width: number;
  readonly firstColumn: (row: number) => number;
  readonly weights: Int16Array;
}

/** rows[i] + columns[j] ≥ weight(i, j) for all entries. */
export interface Bounds {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

const FAR = 2 ** 30;
const NONE = -1;

/**
 * Bounds that a perfect matching of rows to columns meets with equality, by the Hungarian method
 * with shortest augmenting paths. Undefined if there is no perfect matching.
 */
export function bestMatchingBounds(graph: Weights): Bounds | undefined {
  const { order, width, firstColumn, weights } = graph;
  const bounds = firstBounds(graph);
  if (bounds === undefined) return undefined;
  const { rows, columns } = bounds;
  const [rowOf, columnOf, cameFrom] = [0, 1, 2].map(() => new Int32Array(order).fill(NONE));
  const distance = new Int32Array(order).fill(FAR);

  for (let start = 0; start < order; start++) {
    // Dijkstra's search over the slacks, from this row to the nearest unmatched column.
    const open: number[] = [];
    const settled: number[] = [];
    let [row, reached, end] = [start, 0, NONE];
    while (end === NONE) {
      for (let k = 0, j = firstColumn(row); k < width; k++, j++) {
        const weight = weights[row * width + k];
        const length = reached + rows[row] + columns[j] - weight;
        if (weight === ABSENT || length >= distance[j]) continue;
        if (distance[j] === FAR) open.push(j);
        distance[j] = length;
        cameFrom[j] = row;
      }
      if (open.length === 0) return undefined;
      const nearest = takeNearest(open, distance, rowOf);
      settled.push(nearest);
      reached = distance[nearest];
      row = rowOf[nearest];
      if (row === NONE) end = nearest;
    }

    rows[start] -= reached;
    for (const j of settled) {
      columns[j] += reached - distance[j];
      if (j !== end) rows[rowOf[j]] -= reached - distance[j];
    }
    for (const j of [...open, ...settled]) distance[j] = FAR;
    for (let j = end; j !== NONE; ) {
      const i = cameFrom[j];
      rowOf[j] = i;
      [columnOf[i], j] = [j, columnOf[i]];
    }
  }
  return bounds;
}

/** An unmatched column wins a tie, as it ends the search. */
function takeNearest(open: number[], distance: Int32Array, rowOf: Int32Array): number {
  let best = 0;
  let bestRank = Number.POSITIVE_INFINITY;
  for (let k = 0; k < open.length; k++) {
    const rank = 2 * distance[open[k]] + (rowOf[open[k]] === NONE ? 0 : 1);
    if (rank >= bestRank) continue;
    best = k;
    bestRank = rank;
  }
  return open.splice(best, 1)[0];
}

/** Bounds that each row and each column meets somewhere, unless one of them is empty. */
function firstBounds({ order, width, firstColumn, weights }: Weights): Bounds | undefined {
  const [rows, columns] = [0, 1].map(() => new Int32Array(order).fill(-FAR));
  for (let i = 0; i < order; i++) {
    const row = weights.subarray(i * width, (i + 1) * width);
    rows[i] = row.reduce((most, weight) => Math.max(most, weight), ABSENT);
    if (rows[i] === ABSENT) return undefined;
    for (let k = 0, j = firstColumn(i); k < width; k++, j++) {
      if (row[k] !== ABSENT) columns[j] = Math.max(columns[j], row[k] - rows[i]);
    }
  }
  return columns.includes(-FAR) ? undefined : { rows, columns };
}
