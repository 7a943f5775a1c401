// Exponents d for which 2^d·X·2^d has no entry much above 1, and a permutation's worth of entries
// near 1: the symmetric form of MC64 scaling, after Duff and Pralet. Equal row norms would not do:
// they can leave the entries that make up the Pfaffian far below the round-off of the others.
import { integers, reals } from "./arrays";
import { mirroredSides, strongComponents } from "./components";
import { exponentOf, exponentTables, roughLog2, wordsOf } from "./exponents";
import { largestOf, pruned, type SkewGraph, sizeOfEntry } from "./graph";
import { IndexHeap } from "./heap";
import { bestMatching, type Matching, type Weighted } from "./matching";

/** Pf(X) = Pf(2^d·graph·2^d) / 2^Σd. The graph's values are not scaled, so none has been lost. */
export interface Balanced {
  readonly graph: SkewGraph;
  readonly exponents: Int32Array;
  /** A permutation whose entries are near 1, if one had to be sought. */
  readonly columnOf?: Int32Array;
}

const FAR = Number.POSITIVE_INFINITY;

/**
 * Undefined if the matrix is singular by its pattern alone. Entries that lie in no term of the determinant
 * are left out, unless it is for an inverse.
 */
export function balance(whole: SkewGraph, isForInverse = false): Balanced | undefined {
  const { order } = whole;
  if (isEven(whole)) return evenlyScaled(whole);
  const isMirror = mirroredSides(whole);
  const weighted = isMirror && withWeights(whole, isMirror);
  const matching = weighted && bestMatching(weighted);
  if (!(isMirror && weighted && matching)) return undefined;
  const { rows, columns, rowOf, columnOf } = matching;
  const { labels, closed, hasCrossings } = strongComponents(whole, rowOf, isMirror);
  for (let j = 0; j < order; j++) {
    if (!isMirror[j]) continue;
    columnOf[j] = rowOf[j];
    rowOf[rowOf[j]] = j;
  }
  for (let j = 0; j < order; j++) if (isMirror[j]) labels[j] = columnOf[labels[rowOf[j]]];

  const graph = hasCrossings ? pruned(whole, labels, rowOf) : whole;
  centre(hasCrossings ? withWeights(graph, isMirror) : weighted, matching, labels);
  if (isForInverse && hasCrossings) weakenCrossings(weighted, matching, labels, closed);
  if (isForInverse) levelSides(matching, isMirror);
  const exponents = integers(order);
  for (let i = 0; i < order; i++) {
    const [row, column] = [isMirror[i] ? columns : rows, isMirror[columnOf[i]] ? rows : columns];
    exponents[i] = Math.round(-(row[i] + column[i]) / 2);
  }
  return { graph: isForInverse ? whole : graph, exponents, columnOf };
}

/**
 * Whether each row has more than n/2 entries above 2⁻⁶ of the largest, which is 1, say. Then balancing has next
 * to nothing to do. By Hall's theorem every entry lies in a term of the determinant, so none would be left out. The
 * exponents of two matched indices add up to at least 0, so half of all are not negative. Each index has a strong
 * entry with one of those, which must stay below 1, so no exponent is above 6; nor then is any below −6.
 */
function isEven(graph: SkewGraph): boolean {
  const { order, starts, parts, values } = graph;
  if (2 * starts[order] <= order * order) return false;
  const strong = largestOf(graph) / 2 ** 6;
  for (let i = 0; i < order; i++) {
    let count = 0;
    for (let at = starts[i] * parts, end = starts[i + 1] * parts; at < end; at += parts)
      count += +(Math.abs(values[at]) > strong) | +(Math.abs(values[at + parts - 1]) > strong);
    if (2 * count <= order) return false;
  }
  return true;
}

/** The same power of two for every index. */
export function evenlyScaled(graph: SkewGraph): Balanced {
  return { graph, exponents: integers(graph.order, -Math.ceil(exponentOf(largestOf(graph)) / 2)) };
}

function withWeights(graph: SkewGraph, isMirror: Int32Array): Weighted {
  const { order, starts, neighbours } = graph;
  const { logarithms } = exponentTables();
  const weights = reals(neighbours.length);
  const [words, step] = [wordsOf(graph.values), 2 * graph.parts];
  for (let k = 0, at = 0; k < weights.length; k++, at += step) {
    const word = Math.max(words[at + 1] & 0x7fffffff, words[at + step - 1] & 0x7fffffff);
    weights[k] = word < 0x100000 ? Math.log2(sizeOfEntry(graph, k)) : roughLog2(word, logarithms);
  }
  return { order, starts, neighbours, weights, isMirror };
}

/**
 * A matching leaves its bounds some play, and at either end of it the inverse of a chain can grow
 * exponentially along the chain. The distances from a root, and those to it, are two opposite
 * ends. Their mean makes the forward and backward links of a chain equally strong.
 */
function centre(graph: Weighted, matching: Matching, labels: Int32Array): void {
  const { rows, columns, rowOf, columnOf } = matching;
  const [from, to] = [reals(graph.order, FAR), reals(graph.order, FAR)];
  for (let i = 0; i < graph.order; i++) {
    if (labels[i] !== i || graph.isMirror[i]) continue;
    from[i] = 0;
    to[columnOf[i]] = 0;
  }
  spread(graph, matching, from);
  // The way back is the way forth in the transpose, whose rows are the matched columns.
  spread(graph, { rows: columns, columns: rows, rowOf: columnOf, columnOf: rowOf }, to);
  for (let i = 0; i < graph.order; i++)
    if (!graph.isMirror[i]) moveBound(matching, i, (from[i] - to[columnOf[i]]) / 2);
}

/** Scales row i down and its matched column up, which keeps their common entry. */
function moveBound({ rows, columns, columnOf }: Matching, i: number, shift: number): void {
  rows[i] += shift;
  columns[columnOf[i]] -= shift;
}

/** Moves whole components, until each row's entries into other components add up to at most 1. */
function weakenCrossings(
  { starts, neighbours, weights }: Weighted,
  matching: Matching,
  labels: Int32Array,
  closed: Int32Array,
): void {
  const { rows, columns, rowOf } = matching;
  for (let first = 0, end = 0; first < closed.length && closed[first] >= 0; first = end) {
    const label = labels[closed[first]];
    let shift = -FAR;
    for (; end < closed.length && closed[end] >= 0 && labels[closed[end]] === label; end++) {
      const i = closed[end];
      let [count, most] = [0, -FAR];
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        if (labels[rowOf[neighbours[k]]] === label) continue;
        most = Math.max(most, weights[k] - columns[neighbours[k]] - rows[i]);
        count++;
      }
      shift = Math.max(shift, most + Math.log2(count));
    }
    for (let at = first; at < end && shift > 0; at++) moveBound(matching, closed[at], shift);
  }
}

/** One side of a bipartite graph can be scaled against the other. Bounds on an inverse are least if neither leads. */
function levelSides(matching: Matching, isMirror: Int32Array): void {
  const { rows, columns, rowOf } = matching;
  let [leastRow, leastColumn] = [FAR, FAR];
  for (let j = 0; j < isMirror.length; j++) {
    if (!isMirror[j]) continue;
    leastRow = Math.min(leastRow, rows[rowOf[j]]);
    leastColumn = Math.min(leastColumn, columns[j]);
  }
  for (let j = 0; j < isMirror.length; j++)
    if (isMirror[j]) moveBound(matching, rowOf[j], (leastColumn - leastRow) / 2);
}

/** Gives each row the least slack on the way from one at distance 0, by entries and matches in turn. */
function spread(graph: Weighted, { rows, columns, rowOf }: Matching, distance: Float64Array): void {
  const { starts, neighbours, weights } = graph;
  const heap = new IndexHeap(distance);
  for (let i = 0; i < graph.order; i++) if (distance[i] === 0) heap.lift(i);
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
}
