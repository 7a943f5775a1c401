import { integers, reals } from "./arrays";
import { auction } from "./auction";
import type { Pattern } from "./graph";
import { IndexHeap } from "./heap";

/** A symmetric matrix of weights. */
export interface Weighted extends Pattern {
  readonly weights: Float64Array;
  /** Rows that are left out, as they only mirror the others; see `mirroredSides`. */
  readonly isMirror: Int32Array;
}

/**
 * A perfect matching of rows to columns with the greatest weight, and its proof: the slack
 * rows[i] + columns[j] − weight(i, j) is never negative, and is zero on the matching.
 */
export interface Matching {
  readonly rowOf: Int32Array;
  readonly columnOf: Int32Array;
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

const NONE = -1;
const FAR = Number.POSITIVE_INFINITY;

/**
 * From poor bounds, as rows of unequal scales leave them, each search reads much of a dense graph. An auction gives
 * good ones in the time of about so many passes over it. Below this mean degree its prices spread too slowly.
 */
const [AUCTION_PASSES, AUCTION_DEGREE] = [16, 32];
/** Keeps a few long searches at the start from deciding. */
const HEAD_START = 1 / 8;

/** The Hungarian method, by shortest augmenting paths. Undefined if there is no perfect matching. */
export function bestMatching(graph: Weighted): Matching | undefined {
  const columns = halvesOfLargest(graph);
  const entries = graph.starts[graph.order];
  const patience = entries < AUCTION_DEGREE * graph.order ? FAR : AUCTION_PASSES * entries;
  return columns && matchFrom(graph, columns, patience);
}

/** If the searches are on course to read more than `patience` entries, it begins again from an auction's bounds. */
function matchFrom(graph: Weighted, columns: Float64Array, patience: number): Matching | undefined {
  const matching = greedyMatching(graph, columns);
  const search = new PathSearch(graph, matching);
  for (let row = 0; row < graph.order; row++) {
    if (graph.isMirror[row] || matching.columnOf[row] !== NONE) continue;
    const allowed = patience * (HEAD_START + row / graph.order);
    if (search.entriesRead > allowed) return matchFrom(graph, auction(graph, columns), FAR);
    if (!search.augment(row)) return undefined;
  }
  return matching;
}

/** Half of each row's largest weight keeps the bounds nearly symmetric, as the best ones are. Undefined if a row is empty. */
function halvesOfLargest({ order, starts, weights }: Weighted): Float64Array | undefined {
  const halves = reals(order);
  for (let i = 0; i < order; i++) {
    let most = -FAR;
    for (let k = starts[i], end = starts[i + 1]; k < end; k++)
      if (weights[k] > most) most = weights[k];
    if (most === -FAR) return undefined;
    halves[i] = most / 2;
  }
  return halves;
}

/** From any `columns`, bounds that each row and each column meets somewhere, and such matches as have no slack. */
function greedyMatching(graph: Weighted, columns: Float64Array): Matching {
  const { order, starts, neighbours, weights, isMirror } = graph;
  const rows = reals(order);
  const [rowOf, columnOf] = [integers(order, NONE), integers(order, NONE)];
  for (let i = 0; i < order; i++) {
    if (isMirror[i]) continue;
    let most = -FAR;
    let best = NONE;
    for (let k = starts[i], end = starts[i + 1]; k < end; k++) {
      const bound = weights[k] - columns[neighbours[k]];
      if (bound < most || (bound === most && rowOf[best] === NONE)) continue;
      most = bound;
      best = neighbours[k];
    }
    rows[i] = most;
    if (rowOf[best] !== NONE) continue;
    rowOf[best] = i;
    columnOf[i] = best;
  }
  // A column that is still free can lower its bound until it has an entry with no slack.
  for (let j = 0; j < order; j++) {
    if (rowOf[j] !== NONE) continue;
    let most = -FAR;
    for (let k = starts[j], end = starts[j + 1]; k < end; k++) {
      if (weights[k] - rows[neighbours[k]] > most) most = weights[k] - rows[neighbours[k]];
    }
    columns[j] = most;
  }
  return { rowOf, columnOf, rows, columns };
}

/** Dijkstra's search over the slacks, from a free row to the nearest free column. */
class PathSearch {
  entriesRead = 0;
  private readonly distance: Float64Array;
  private readonly cameFrom: Int32Array;
  private readonly heap: IndexHeap;
  private readonly touched: Int32Array;
  private touchedCount = 0;
  private end = NONE;

  constructor(
    private readonly graph: Weighted,
    private readonly matching: Matching,
  ) {
    this.distance = reals(graph.order, FAR);
    this.cameFrom = integers(graph.order);
    this.touched = integers(graph.order);
    this.heap = new IndexHeap(this.distance);
  }

  /** Matches one more row, if it can be. */
  augment(start: number): boolean {
    const { distance, heap } = this;
    const { rowOf, columnOf } = this.matching;
    this.end = NONE;
    this.scan(start, 0);
    while (heap.size > 0) {
      const nearest = heap.take();
      if (this.end !== NONE && distance[nearest] >= distance[this.end]) break;
      this.scan(rowOf[nearest], distance[nearest]);
    }
    if (this.end === NONE) return false;
    this.moveBounds(start);
    for (let j = this.end; j !== NONE; ) {
      const i = this.cameFrom[j];
      const next = columnOf[i];
      rowOf[j] = i;
      columnOf[i] = j;
      j = next;
    }
    return true;
  }

  private scan(row: number, reached: number): void {
    const { distance } = this;
    const { starts, neighbours, weights } = this.graph;
    const { rows, columns, rowOf } = this.matching;
    const base = reached + rows[row];
    this.entriesRead += starts[row + 1] - starts[row];
    let best = this.end === NONE ? FAR : distance[this.end];
    for (let k = starts[row], end = starts[row + 1]; k < end; k++) {
      const j = neighbours[k];
      let length = base + columns[j] - weights[k];
      if (length >= best) continue;
      // Round-off must not make a slack negative.
      if (length < reached) length = reached;
      if (length >= distance[j]) continue;
      if (distance[j] === FAR) this.touched[this.touchedCount++] = j;
      distance[j] = length;
      this.cameFrom[j] = row;
      if (rowOf[j] !== NONE) this.heap.lift(j);
      else {
        this.end = j;
        best = length;
      }
    }
  }

  /** Takes the slack out of the path that was found, and forgets the search. */
  private moveBounds(start: number): void {
    const { distance } = this;
    const { rows, columns, rowOf } = this.matching;
    const length = distance[this.end];
    rows[start] -= length;
    while (this.touchedCount > 0) {
      const j = this.touched[--this.touchedCount];
      if (distance[j] < length && rowOf[j] !== NONE) {
        columns[j] += length - distance[j];
        rows[rowOf[j]] -= length - distance[j];
      }
      distance[j] = FAR;
    }
    this.heap.clear();
  }
}
