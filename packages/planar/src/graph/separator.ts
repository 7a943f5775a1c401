// The two kinds of separator in Lipton and Tarjan's theorem: a level of a breadth-first tree, and a cycle.
import { breadthFirst, type Embedding, type Forest, NONE } from "./adjacency";

/** Vertices that part `side` others from the rest. */
interface Cut {
  readonly vertices: Int32Array;
  readonly side: number;
}

/** A level suits a lattice or a mesh, and has at most about √(this × order) vertices there. */
const LATTICE_LIKE = 4;

/** Few vertices that part a connected graph evenly. Its last vertex should lie far out. */
export function separatorOf(graph: Embedding): Int32Array {
  const { order } = graph;
  const tree = breadthFirst(graph, order - 1);
  const depths = new Int32Array(order);
  for (let at = 1; at < order; at++)
    depths[tree.sequence[at]] = depths[tree.parents[tree.sequence[at]]] + 1;
  const level = bestLevel(tree, depths);
  if (level.vertices.length ** 2 <= LATTICE_LIKE * order && isEven(level, order))
    return level.vertices;
  const cycle = bestCycle(graph, tree, depths);
  const costOfCut = ({ vertices, side }: Cut): number => cost(vertices.length, side, order);
  return costOfCut(cycle) < costOfCut(level) ? cycle.vertices : level.vertices;
}

function isEven({ side }: Cut, order: number): boolean {
  return Math.min(side, order - side) >= order / 5;
}

/** The size of a cut, for each pair of vertices that it parts. */
function cost(size: number, side: number, order: number): number {
  return size / ((side + 0.5) * (Math.max(0, order - size - side) + 0.5));
}

function bestLevel({ sequence }: Forest, depths: Int32Array): Cut {
  const order = sequence.length;
  let [first, last] = [0, 1];
  for (let low = 0, high = 0; low < order; low = high) {
    while (high < order && depths[sequence[high]] === depths[sequence[low]]) high++;
    if (cost(high - low, low, order) < cost(last - first, first, order))
      [first, last] = [low, high];
  }
  return { vertices: sequence.subarray(first, last), side: first };
}

/**
 * A walk around the tree meets each other edge twice, nested like brackets, and is in one face at
 * each depth of them. The tree's path between two corners of a face closes through that face, around
 * the vertices that the walk met in between.
 */
function bestCycle(graph: Embedding, tree: Forest, depths: Int32Array): Cut {
  const { order, starts, darts, neighbours } = graph;
  const { parents, slots } = tree;
  const root = tree.sequence[0];
  const faces = [{ dart: NONE, corners: [{ v: root, met: 1 }] }];
  let best = { a: root, b: root, side: 0 };
  const imbalance = (side: number): number => Math.abs(order - 2 * side);
  for (let step = 0, v = root, k = starts[root], met = 1; step < darts.length; step++) {
    const [dart, w] = [darts[k], neighbours[k]];
    const descends = parents[w] === v && slots[w] === k;
    if (descends || (parents[v] === w && darts[slots[v]] === (dart ^ 1))) {
      k = descends ? darts.indexOf(dart ^ 1, starts[w]) : slots[v];
      met += +descends;
      v = w;
    } else if (faces[faces.length - 1].dart === (dart ^ 1)) faces.pop();
    else faces.push({ dart, corners: [] });
    k = k + 1 === starts[v + 1] ? starts[v] : k + 1;

    const { corners } = faces[faces.length - 1];
    for (const corner of corners.length > 0 ? [corners[0], corners[corners.length - 1]] : []) {
      if (imbalance(met - corner.met) < imbalance(best.side))
        best = { a: corner.v, b: v, side: met - corner.met };
    }
    corners.push({ v, met });
  }
  return { vertices: pathBetween(best.a, best.b, parents, depths), side: best.side };
}

function pathBetween(a: number, b: number, parents: Int32Array, depths: Int32Array): Int32Array {
  const [up, down] = [[a], [b]];
  while (a !== b) {
    if (depths[a] >= depths[b]) {
      a = parents[a];
      up.push(a);
    } else {
      b = parents[b];
      down.push(b);
    }
  }
  return Int32Array.from(up.concat(down.reverse().slice(1)));
}
