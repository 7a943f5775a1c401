// Groups the nodes of the elimination tree into fronts.
import { NONE, type PairGraph } from "../ordering/pairs";
import { flopsOf, postorder, type Tree } from "./tree";

/** Fronts in postorder. Indices are named by their place in `sequence`. */
export interface Fronts {
  readonly count: number;
  /** The matrix's indices, in the order in which they become complete. */
  readonly sequence: Int32Array;
  /** Front f completes the places from `firsts[f]` up to `firsts[f + 1]`. */
  readonly firsts: Int32Array;
  readonly parents: Int32Array;
  /** How many later places each front has. */
  readonly borderSizes: Int32Array;
}

/** In flops' worth of time: for each front, and for each entry that it hands to its parent. A flop in planes is dear. */
const COSTS = {
  floating: { front: 40_000, handing: 20 },
  planes: { front: 3000, handing: 4 },
  manyPlanes: { front: 150, handing: 0 },
};
export type Numbers = keyof typeof COSTS;

export function frontsOf(graph: PairGraph, tree: Tree, numbers: Numbers): Fronts {
  const { owners, pivots, count } = amalgamate(graph, tree, numbers);
  // The fronts are numbered by their last nodes, so children come first.
  const [given, lastNodes] = [new Int32Array(count), new Int32Array(count)];
  for (let k = 0; k < graph.order; k++) lastNodes[owners[k]] = k;
  for (let f = 0; f < count; f++) {
    const parent = tree.parents[lastNodes[f]];
    given[f] = parent === NONE ? NONE : owners[parent];
  }
  const places = postorder(given);
  const [firsts, parents, borderSizes] = [
    new Int32Array(count + 1),
    new Int32Array(count),
    new Int32Array(count),
  ];
  for (let f = 0; f < count; f++) {
    firsts[places[f] + 1] = pivots[lastNodes[f]];
    parents[places[f]] = given[f] === NONE ? NONE : places[given[f]];
    borderSizes[places[f]] = tree.borders[lastNodes[f]];
  }
  for (let f = 0; f < count; f++) firsts[f + 1] += firsts[f];

  const [sequence, next] = [new Int32Array(firsts[count]), firsts.slice()];
  for (let k = 0; k < graph.order; k++) {
    const node = tree.sequence[k];
    for (let m = 0; m < graph.sizes[node]; m++)
      sequence[next[places[owners[k]]]++] = graph.members[2 * node + m];
  }
  return { count, sequence, firsts, parents, borderSizes };
}

/** A child joins its parent if the zeros that this stores cost less than a front of its own. */
function amalgamate(
  graph: PairGraph,
  { sequence, parents, borders }: Tree,
  numbers: Numbers,
): { owners: Int32Array; pivots: Int32Array; count: number } {
  const { front, handing } = COSTS[numbers];
  const costOf = (count: number, border: number): number =>
    front + flopsOf(count, border) + handing * border * border;
  const pivots = new Int32Array(graph.order);
  for (let k = 0; k < graph.order; k++) pivots[k] = graph.sizes[sequence[k]];
  const joins = new Uint8Array(graph.order);
  let count = graph.order;
  for (let k = 0; k < graph.order; k++) {
    const parent = parents[k];
    if (parent === NONE) continue;
    const apart = costOf(pivots[k], borders[k]) + costOf(pivots[parent], borders[parent]);
    if (costOf(pivots[k] + pivots[parent], borders[parent]) > apart) continue;
    joins[k] = 1;
    pivots[parent] += pivots[k];
    count--;
  }
  const owners = new Int32Array(graph.order);
  for (let k = graph.order - 1, next = count; k >= 0; k--)
    owners[k] = joins[k] ? owners[parents[k]] : --next;
  return { owners, pivots, count };
}
