// The elimination tree of an ordering, and the fill that it makes, in nearly linear time.
import { counting, NONE, type PairGraph } from "../ordering/pairs";

/** All arrays are by place in `sequence`, which is a postorder of the tree. */
export interface Tree {
  readonly sequence: Int32Array;
  readonly parents: Int32Array;
  /** How many later indices each node meets when it is eliminated. */
  readonly borders: Int32Array;
  readonly flops: number;
}

export function inverseOf(permutation: Int32Array): Int32Array {
  const inverse = new Int32Array(permutation.length);
  for (let k = 0; k < permutation.length; k++) inverse[permutation[k]] = k;
  return inverse;
}

/** To eliminate `pivots` indices of a front that has `border` more. */
export function flopsOf(pivots: number, border: number): number {
  return pivots * ((pivots * pivots) / 3 + pivots * border + border * border);
}

export function treeOf(graph: PairGraph, ordering: Int32Array): Tree {
  const given = parentsOf(graph, ordering);
  const places = postorder(given);
  const [sequence, parents] = [new Int32Array(graph.order), new Int32Array(graph.order)];
  for (let k = 0; k < graph.order; k++) {
    sequence[places[k]] = ordering[k];
    parents[places[k]] = given[k] === NONE ? NONE : places[given[k]];
  }
  const borders = bordersOf(graph, sequence, parents);
  let flops = 0;
  for (let k = 0; k < graph.order; k++) flops += flopsOf(graph.sizes[sequence[k]], borders[k]);
  return { sequence, parents, borders, flops };
}

/** Liu's method: each earlier neighbour's present root becomes a child. */
function parentsOf({ order, starts, neighbours }: PairGraph, sequence: Int32Array): Int32Array {
  const places = inverseOf(sequence);
  const [parents, ancestors] = [0, 1].map(() => new Int32Array(order).fill(NONE));
  for (let k = 0; k < order; k++) {
    for (let at = starts[sequence[k]], last = starts[sequence[k] + 1]; at < last; at++) {
      for (let j = places[neighbours[at]]; j !== NONE && j < k; ) {
        const next = ancestors[j];
        ancestors[j] = k;
        if (next === NONE) parents[j] = k;
        j = next;
      }
    }
  }
  return parents;
}

/** The place of each node in a postorder, for a forest whose parents come after their children. */
export function postorder(parents: Int32Array): Int32Array {
  const sizes = new Int32Array(parents.length).fill(1);
  for (let k = 0; k < parents.length; k++) if (parents[k] !== NONE) sizes[parents[k]] += sizes[k];
  // `free` is the last place that is still open below each node.
  const [places, free] = [new Int32Array(parents.length), new Int32Array(parents.length)];
  for (let k = parents.length - 1, freeRoot = k; k >= 0; k--) {
    const parent = parents[k];
    places[k] = parent === NONE ? freeRoot : free[parent];
    if (parent === NONE) freeRoot -= sizes[k];
    else free[parent] -= sizes[k];
    free[k] = places[k] - 1;
  }
  return places;
}

/**
 * Node i is met along the paths from its earlier neighbours up to itself. So its size is added at
 * each of those, taken off where two paths join and at i, and summed over subtrees (Gilbert, Ng and Peyton).
 */
function bordersOf(
  { order, starts, neighbours, sizes }: PairGraph,
  sequence: Int32Array,
  parents: Int32Array,
): Int32Array {
  const places = inverseOf(sequence);
  const [borders, latest] = [new Int32Array(order), new Int32Array(order).fill(NONE)];
  const ancestors = counting(order);
  for (let k = 0; k < order; k++) {
    for (let at = starts[sequence[k]], last = starts[sequence[k] + 1]; at < last; at++) {
      const i = places[neighbours[at]];
      if (i < k) continue;
      let join = latest[i] === NONE ? i : latest[i];
      while (ancestors[join] !== join) {
        ancestors[join] = ancestors[ancestors[join]];
        join = ancestors[join];
      }
      borders[k] += sizes[neighbours[at]];
      borders[join] -= sizes[neighbours[at]];
      latest[i] = k;
    }
    if (parents[k] !== NONE) ancestors[k] = parents[k];
  }
  for (let k = 0; k < order; k++) if (parents[k] !== NONE) borders[parents[k]] += borders[k];
  return borders;
}
