// Exponents d for which 2^d·X·2^d has no entry much above 1, and a permutation's worth of entries
// near 1: the symmetric form of MC64 scaling, after Duff and Pralet. Equal row norms would not do:
// they can leave the entries that make up the Pfaffian far below the round-off of the others.
import type { Block } from "@ltlt/kernels/internal";
import { mirroredSides, strongComponents } from "./components";
import { exponentTables, roughLog2, TABLE_REACH, timesPowerOfTwo } from "./exponents";
import { pruned, type SkewGraph, sizeOfEntry } from "./graph";
import { IndexHeap } from "./heap";
import { bestMatching, type Matching, type Weighted } from "./matching";

/** Pf(X) = Pf(2^d·graph·2^d) / 2^Σd. The graph's values are not scaled, so none has been lost. */
export interface Balanced {
  readonly graph: SkewGraph;
  readonly exponents: Int32Array;
  /** Whether entries were left out, as being in no term of the Pfaffian. */
  readonly isPruned: boolean;
}

/** About the largest entry of a balanced matrix. */
export const BALANCED_SIZE = 2;
/** Stands in for anything smaller. It is negligible, but neither zero nor subnormal. */
const TINY = 2 ** -500;

/** Undefined if the matrix is singular by its pattern alone. An inverse needs `keepsEntries`. */
export function balance(whole: SkewGraph, keepsEntries = false): Balanced | undefined {
  const isMirror = mirroredSides(whole);
  const weighted = isMirror && withWeights(whole, isMirror);
  const matching = weighted && bestMatching(weighted);
  if (!(isMirror && weighted && matching)) return undefined;
  const { rows, columns, rowOf, columnOf } = matching;
  const { labels, hasCrossings } = strongComponents(whole, rowOf, isMirror);
  const roots = labels.filter((label, i) => label === i && !isMirror[i]);
  const forEachMirror = (visit: (j: number, partner: number) => void): void => {
    for (let j = 0; j < whole.order; j++) if (isMirror[j]) visit(j, rowOf[j]);
  };
  forEachMirror((j, i) => {
    columnOf[j] = i;
    rowOf[i] = j;
    labels[j] = columnOf[labels[i]];
  });

  const isPruned = hasCrossings && !keepsEntries;
  const graph = isPruned
    ? pruned(
        whole,
        labels,
        rowOf.map((row) => labels[row]),
      )
    : whole;
  if (isPruned || !hasCrossings)
    centre(isPruned ? withWeights(graph, isMirror) : weighted, matching, roots);
  forEachMirror((j, i) => {
    rows[j] = columns[j];
    columns[i] = rows[i];
  });
  const exponents = labels.map((_, i) => Math.round(-(rows[i] + columns[i]) / 2));
  return { graph, exponents, isPruned };
}

function withWeights(graph: SkewGraph, isMirror: Uint8Array): Weighted {
  const { order, starts, neighbours } = graph;
  const { logarithms } = exponentTables();
  const weights = new Float64Array(neighbours.length);
  for (let k = 0; k < weights.length; k++)
    weights[k] = roughLog2(sizeOfEntry(graph, k), logarithms);
  return { order, starts, neighbours, weights, isMirror };
}

/**
 * A matching leaves its bounds some play, and at either end of it the inverse of a chain can grow
 * exponentially along the chain. The distances from a root, and those to it, are two opposite
 * ends. Their mean makes the forward and backward links of a chain equally strong.
 */
function centre(graph: Weighted, matching: Matching, roots: Int32Array): void {
  const { rows, columns, rowOf, columnOf } = matching;
  const from = distances(graph, matching, roots);
  // The way back is the way forth in the transpose, whose rows are the matched columns.
  const mirrored = { rows: columns, columns: rows, rowOf: columnOf, columnOf: rowOf };
  const to = distances(
    graph,
    mirrored,
    roots.map((root) => columnOf[root]),
  );
  for (let i = 0; i < graph.order; i++) {
    if (graph.isMirror[i]) continue;
    const shift = (from[i] - to[columnOf[i]]) / 2;
    rows[i] += shift;
    columns[columnOf[i]] -= shift;
  }
}

/** The least slack on the way from a root to each row, by entries and matches in turn. */
function distances(
  graph: Weighted,
  { rows, columns, rowOf }: Matching,
  roots: Int32Array,
): Float64Array {
  const { starts, neighbours, weights } = graph;
  const distance = new Float64Array(graph.order).fill(Number.POSITIVE_INFINITY);
  const heap = new IndexHeap(distance);
  for (const root of roots) {
    distance[root] = 0;
    heap.lift(root);
  }
  while (heap.size > 0) {
    const i = heap.take();
    const reached = distance[i];
    const base = reached + rows[i];
    for (let k = starts[i], end = starts[i + 1]; k < end; k++) {
      const next = rowOf[neighbours[k]];
      const length = base + columns[neighbours[k]] - weights[k];
      if (length >= distance[next] || reached >= distance[next]) continue;
      distance[next] = Math.max(reached, length);
      heap.lift(next);
    }
  }
  return distance;
}

/** Whether balancing multiplies all entries by about the same number. */
export function isUniform({ graph, exponents, isPruned }: Balanced): boolean {
  const { order, starts, neighbours } = graph;
  const first = exponents[0] + exponents[neighbours[0]];
  for (let i = 0; i < order; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      if (Math.abs(exponents[i] + exponents[neighbours[k]] - first) > 2) return false;
    }
  }
  return !isPruned;
}

/** x·2^exponent, for an entry of a balanced matrix. */
export function scaledEntry(x: number, exponent: number, powers: Float64Array): number {
  const scaled =
    Math.abs(exponent) <= TABLE_REACH
      ? x * powers[TABLE_REACH + exponent]
      : timesPowerOfTwo(x, exponent);
  return Math.abs(scaled) > TINY ? scaled : Math.sign(x) * TINY;
}

/** Writes the balanced matrix into a strict lower triangle of zeros, in double precision. */
export function putBalanced({ graph, exponents }: Balanced, X: Block): void {
  const { order, starts, neighbours, parts, values } = graph;
  const [{ data }, { powers }] = [X.store, exponentTables()];
  for (let j = 0; j < order; j++) {
    const top = X.position(0, j);
    for (let k = starts[j + 1] - 1; k >= starts[j] && neighbours[k] > j; k--) {
      const i = neighbours[k];
      const at = (top + i * X.rowStride) * parts;
      data[at] = scaledEntry(-values[k * parts], exponents[i] + exponents[j], powers);
      if (parts === 2)
        data[at + 1] = scaledEntry(-values[2 * k + 1], exponents[i] + exponents[j], powers);
    }
  }
}
