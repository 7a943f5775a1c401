// The last phase of the left-right test: the order of the darts around each vertex.
import { adjacencyOf, type Embedding, NONE } from "./adjacency";
import { depthFirst, outgoingBy, palmTreeOf } from "./palm-tree";
import { sidesOf } from "./sides";

/** Embeds a graph with no loop and no repeated edge, in linear time, or throws `NOT_PLANAR`. */
export function embed(order: number, tails: Int32Array): Embedding {
  const graph = adjacencyOf(order, tails);
  const tree = palmTreeOf(graph);
  const { parentEdges, darts, targets } = tree;
  const sides = sidesOf(tree);
  const leftToRight = tree.nesting.map((depth, e) => 2 * order + sides[e] * depth);

  // Around a vertex lie the dart to its parent, and then its outgoing darts from left to right. The
  // back edges from a child's subtree arrive on either side of the dart to that child.
  const rings = new Rings(tails.length);
  const [firsts, leftmost, toChild] = [0, 1, 2].map(() => new Int32Array(order).fill(NONE));
  depthFirst(outgoingBy(tree, leftToRight, 4 * order), parentEdges, {
    enter(e, v) {
      const [dart, w] = [darts[e], targets[e]];
      if (firsts[v] === NONE) firsts[v] = dart;
      else rings.insertBefore(firsts[v], dart);
      if (parentEdges[w] === e) {
        firsts[w] = dart ^ 1;
        leftmost[v] = toChild[v] = dart;
        return w;
      }
      if (sides[e] > 0) rings.insertBefore(rings.next[toChild[w]], dart ^ 1);
      else {
        rings.insertBefore(leftmost[w], dart ^ 1);
        if (firsts[w] === leftmost[w]) firsts[w] = dart ^ 1;
        leftmost[w] = dart ^ 1;
      }
      return NONE;
    },
  });

  for (let v = 0; v < order; v++) {
    for (let k = graph.starts[v], dart = firsts[v]; k < graph.starts[v + 1]; k++) {
      graph.darts[k] = dart;
      graph.neighbours[k] = tails[dart ^ 1];
      dart = rings.next[dart];
    }
  }
  return graph;
}

/** Circular lists. At first each item is alone in its own. */
class Rings {
  readonly next: Int32Array;
  private readonly previous: Int32Array;

  constructor(count: number) {
    this.next = new Int32Array(count).map((_, item) => item);
    this.previous = this.next.slice();
  }

  insertBefore(place: number, item: number): void {
    const { next, previous } = this;
    previous[item] = previous[place];
    next[item] = place;
    next[previous[place]] = item;
    previous[place] = item;
  }
}
