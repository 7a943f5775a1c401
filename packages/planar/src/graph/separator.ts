// The two kinds of separator in Lipton and Tarjan's theorem: a level of a breadth-first tree, and a cycle.
import { breadthFirst, type Embedding, type Forest, NONE } from "./adjacency";

/** A level suits a lattice or a mesh, and has at most about √(this × order) vertices there. */
const LATTICE_LIKE = 4;
const MOST_STRIPS = 16;

/**
 * Few vertices that part a connected graph evenly, in two, or in more strips if `budget` vertices can do
 * that. The graph's last vertex should lie far out.
 */
export function separatorOf(graph: Embedding, budget = 0): Int32Array {
  const { order } = graph;
  const tree = breadthFirst(graph, order - 1);
  const { sequence, parents } = tree;
  const [depths, levelStarts] = [new Int32Array(order), [0]];
  for (let at = 1; at < order; at++) {
    depths[sequence[at]] = depths[parents[sequence[at]]] + 1;
    if (depths[sequence[at]] === levelStarts.length) levelStarts.push(at);
  }
  levelStarts.push(order);

  let levels = cutsInto(2, sequence, levelStarts);
  if (levels.length === 0 || levels.length ** 2 > LATTICE_LIKE * order) {
    const cycle = bestCycle(graph, tree, depths);
    if (levels.length === 0 || cycle.length < levels.length) return cycle;
  }
  for (let strips = 3; strips <= MOST_STRIPS; strips++) {
    const more = cutsInto(strips, sequence, levelStarts);
    if (more.length > budget) break;
    if (more.length > levels.length) levels = more;
  }
  return Int32Array.from(levels);
}

/** The vertices of the least level near each of the places that would make equal strips. */
function cutsInto(strips: number, sequence: Int32Array, levelStarts: readonly number[]): number[] {
  const sizeOf = (level: number): number => levelStarts[level + 1] - levelStarts[level];
  const best: { level: number; cost: number }[] = [];
  for (let level = 0; level + 1 < levelStarts.length; level++) {
    const place = (strips * (levelStarts[level] + sizeOf(level) / 2)) / sequence.length;
    const cut = Math.round(place);
    // A level counts as larger the further it is off its place, and without bound halfway to the next.
    const cost = sizeOf(level) / Math.cos(Math.PI * (place - cut));
    if (cut === 0 || cut === strips || best[cut]?.cost <= cost) continue;
    best[cut] = { level, cost };
  }
  return best.flatMap(({ level }) => [
    ...sequence.subarray(levelStarts[level], levelStarts[level + 1]),
  ]);
}

/**
 * A walk around the tree meets each other edge twice, nested like brackets, and is in one face at
 * each depth of them. The tree's path between two corners of a face closes through that face, around
 * the vertices that the walk met in between.
 */
function bestCycle(graph: Embedding, tree: Forest, depths: Int32Array): Int32Array {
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
  return pathBetween(best.a, best.b, parents, depths);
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
