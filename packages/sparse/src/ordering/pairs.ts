// A pivot needs two indices, and a cut through a bipartite lattice may have only one colour. So the
// graph that is ordered is one of pairs of neighbours, which keeps every front able to eliminate.
import type { Pattern } from "@ltlt/factor/internal";

/** A graph whose node k stands for the indices `members[2k]` and `members[2k + 1]`, which may be NONE. */
export interface PairGraph extends Pattern {
  readonly members: Int32Array;
  readonly sizes: Int32Array;
  /** The nodes from this one on are dense rows. They come last in any ordering. */
  readonly firstHub: number;
}

export const NONE = -1;
const HUB = -2;

export function pairGraph(graph: Pattern): PairGraph {
  const { order, starts } = graph;
  const hubDegree = Math.max(64, 10 * Math.sqrt(order));
  const blank = new Int32Array(order).fill(NONE);
  for (let i = 0; i < order; i++) if (starts[i + 1] - starts[i] > hubDegree) blank[i] = HUB;
  const { sequence, heights } = coordinates(graph, blank);

  const nodeOf = blank.slice();
  const members = new Int32Array(2 * order).fill(NONE);
  const firstHub = pairUp(graph, sequence, heights, nodeOf, members);
  let count = firstHub;
  for (let i = blank.indexOf(HUB); i >= 0; i = blank.indexOf(HUB, i + 1)) {
    members[2 * count] = i;
    nodeOf[i] = count++;
  }
  return contracted(graph, nodeOf, members, count, firstHub);
}

/** Taking the highest neighbour lays a lattice's pairs all in one direction, in any numbering. Returns their count. */
function pairUp(
  { starts, neighbours }: Pattern,
  sequence: Int32Array,
  heights: Int32Array,
  nodeOf: Int32Array,
  members: Int32Array,
): number {
  let count = 0;
  for (let at = 0; at < sequence.length; at++) {
    const i = sequence[at];
    if (nodeOf[i] !== NONE) continue;
    let partner = NONE;
    for (let k = starts[i], last = starts[i + 1]; k < last; k++) {
      const j = neighbours[k];
      if (nodeOf[j] === NONE && (partner === NONE || heights[j] > heights[partner])) partner = j;
    }
    members[2 * count] = i;
    members[2 * count + 1] = partner;
    if (partner !== NONE) nodeOf[partner] = count;
    nodeOf[i] = count++;
  }
  return count;
}

/** Each component breadth first from a far corner, and the distances from a corner beside that one. */
function coordinates(
  graph: Pattern,
  blank: Int32Array,
): { sequence: Int32Array; heights: Int32Array } {
  const { order, starts } = graph;
  const [first, depths, heights] = [blank.slice(), blank.slice(), blank.slice()];
  const [sequence, queue] = [new Int32Array(order), new Int32Array(order)];
  const degree = (i: number): number => starts[i + 1] - starts[i];
  let count = 0;
  for (let root = 0; root < order; root++) {
    if (first[root] !== NONE) continue;
    const corner = queue[search(graph, root, first, queue, 0) - 1];
    const end = search(graph, corner, depths, sequence, count);
    let side = sequence[(count + end) >> 1];
    for (let at = count; at < end; at++) {
      const i = sequence[at];
      if (depths[i] === depths[side] && degree(i) < degree(side)) side = i;
    }
    search(graph, side, heights, queue, 0);
    count = end;
  }
  return { sequence: sequence.subarray(0, count), heights };
}

/** 0, 1, 2, … A typed array's `map` takes ten times as long. */
export function counting(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let i = 0; i < length; i++) numbers[i] = i;
  return numbers;
}

/** Breadth first over the nodes whose distance is NONE, into `queue` from `first` on. Returns its end. */
export function search(
  { starts, neighbours }: Pattern,
  root: number,
  distances: Int32Array,
  queue: Int32Array,
  first: number,
): number {
  let end = first;
  distances[root] = 0;
  queue[end++] = root;
  for (let at = first; at < end; at++) {
    const i = queue[at];
    const distance = distances[i] + 1;
    for (let k = starts[i], last = starts[i + 1]; k < last; k++) {
      const j = neighbours[k];
      if (distances[j] !== NONE) continue;
      distances[j] = distance;
      queue[end++] = j;
    }
  }
  return end;
}

function contracted(
  graph: Pattern,
  nodeOf: Int32Array,
  members: Int32Array,
  order: number,
  firstHub: number,
): PairGraph {
  const [starts, neighbours] = [new Int32Array(order + 1), new Int32Array(graph.neighbours.length)];
  const [sizes, marks] = [new Int32Array(order), new Int32Array(order).fill(NONE)];
  let count = 0;
  for (let node = 0; node < order; node++) {
    marks[node] = node;
    for (let at = 2 * node; at < 2 * node + 2 && members[at] !== NONE; at++) {
      sizes[node]++;
      for (let k = graph.starts[members[at]], last = graph.starts[members[at] + 1]; k < last; k++) {
        const other = nodeOf[graph.neighbours[k]];
        if (marks[other] === node) continue;
        marks[other] = node;
        neighbours[count++] = other;
      }
    }
    starts[node + 1] = count;
  }
  return { order, starts, neighbours: neighbours.subarray(0, count), members, sizes, firstHub };
}
