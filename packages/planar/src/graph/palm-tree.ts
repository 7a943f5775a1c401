// The first phase of the left-right planarity test (Brandes, "The Left-Right Planarity Test", 2009).
import { type Adjacency, groupedBy, type Lists, NONE } from "./adjacency";

/** A depth-first forest, whose other edges all lead back to an ancestor. */
export interface PalmTree {
  /** For each vertex: its depth, and the edge from its parent. */
  readonly heights: Int32Array;
  readonly parentEdges: Int32Array;
  /** For each edge: the dart along which the search took it, and that dart's ends. */
  readonly darts: Int32Array;
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  /** The least height that the edge or its subtree returns to. */
  readonly lowpoints: Int32Array;
  /** Twice the lowpoint, and 1 more if it returns to a second height below its source. */
  readonly nesting: Int32Array;
}

interface Visitor {
  /** The vertex to descend to, if any. */
  enter(item: number, v: number): number;
  /** Follows `enter`, after the descent. */
  leave?(item: number, v: number): void;
}

/** Goes through the list of each vertex, depth first from the vertices with no parent, and without recursion. */
export function depthFirst(
  { starts, items }: Lists,
  parentEdges: Int32Array,
  visitor: Visitor,
): void {
  const [next, path] = [starts.slice(), new Int32Array(parentEdges.length)];
  for (let root = 0; root < parentEdges.length; root++) {
    if (parentEdges[root] !== NONE) continue;
    path[0] = root;
    for (let depth = 0; ; ) {
      let v = path[depth];
      if (next[v] < starts[v + 1]) {
        const child = visitor.enter(items[next[v]], v);
        if (child !== NONE) {
          path[++depth] = child;
          continue;
        }
      } else if (depth > 0) v = path[--depth];
      else break;
      visitor.leave?.(items[next[v]], v);
      next[v]++;
    }
  }
}

export function palmTreeOf(graph: Adjacency): PalmTree {
  const { order, starts, neighbours } = graph;
  const perEdge = (): Int32Array => new Int32Array(neighbours.length / 2).fill(NONE);
  const [heights, parentEdges] = [new Int32Array(order), new Int32Array(order).fill(NONE)];
  const [darts, sources, targets] = [perEdge(), perEdge(), perEdge()];
  const [lowpoints, seconds, nesting] = [perEdge(), perEdge(), perEdge()];
  const isSeen = new Uint8Array(order);

  depthFirst({ starts, items: neighbours.map((_, slot) => slot) }, parentEdges, {
    enter(slot, v) {
      const [e, w] = [graph.darts[slot] >> 1, neighbours[slot]];
      if (darts[e] !== NONE) return NONE;
      darts[e] = graph.darts[slot];
      sources[e] = v;
      targets[e] = w;
      isSeen[v] = 1;
      seconds[e] = heights[v];
      lowpoints[e] = heights[isSeen[w] ? w : v];
      if (isSeen[w]) return NONE;
      isSeen[w] = 1;
      parentEdges[w] = e;
      heights[w] = heights[v] + 1;
      return w;
    },
    leave(slot, v) {
      const [e, parent] = [graph.darts[slot] >> 1, parentEdges[v]];
      if (sources[e] !== v) return;
      nesting[e] = 2 * lowpoints[e] + +(seconds[e] < heights[v]);
      if (parent === NONE) return;
      const least = Math.min(lowpoints[e], lowpoints[parent]);
      seconds[parent] = Math.min(
        lowpoints[e] > least ? lowpoints[e] : seconds[e],
        lowpoints[parent] > least ? lowpoints[parent] : seconds[parent],
      );
      lowpoints[parent] = least;
    },
  });
  return { heights, parentEdges, darts, sources, targets, lowpoints, nesting };
}

/** The edges that leave each vertex, by rising keys, which are below `limit`. */
export function outgoingBy({ heights, sources }: PalmTree, keys: Int32Array, limit: number): Lists {
  return groupedBy(sources, heights.length, groupedBy(keys, limit).items);
}
