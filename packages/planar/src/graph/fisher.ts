// Fisher's graph of the dual, whose perfect matchings are the Ising states, up to flips of whole components.
import type { Embedding } from "./adjacency";
import { dualOf } from "./faces";

export interface FisherGraph {
  /** Its edge e is the link across the given graph's edge e, and is matched where the two spins agree. */
  readonly embedding: Embedding;
  /** With all couplings 0. */
  readonly weights: Float64Array;
}

/**
 * Chords with no coupling cut each face into a fan of triangles. Each dart is then a node, linked to
 * its twin and joined to the two others of its triangle. That leaves one way to match a triangle's
 * nodes if none or two of its edges have unlike spins, and no way otherwise.
 */
export function fisherGraphOf(graph: Embedding): FisherGraph {
  const faces = dualOf(graph);
  let order = graph.darts.length;
  for (let f = 0; f < faces.order; f++)
    order += 2 * Math.max(0, faces.starts[f + 1] - faces.starts[f] - 3);
  const links = order / 2;
  const [darts, neighbours] = [new Int32Array(3 * order), new Int32Array(3 * order)];
  const weights = new Float64Array(links + order).fill(1);

  // Around a node lie its link, the edge to the next node of its triangle, and that from the one before.
  const join = (node: number, next: number): void => {
    darts[3 * node] = node;
    neighbours[3 * node] = node ^ 1;
    darts[3 * node + 1] = 2 * (links + node);
    neighbours[3 * node + 1] = next;
    darts[3 * next + 2] = 2 * (links + node) + 1;
    neighbours[3 * next + 2] = node;
  };
  for (let f = 0, chord = graph.darts.length; f < faces.order; f++) {
    const [first, last] = [faces.starts[f], faces.starts[f + 1] - 1];
    let a = faces.darts[first];
    if (last === first + 1) {
      // The face around a lone edge has two nodes, and so joins them twice.
      join(a, a ^ 1);
      join(a ^ 1, a);
      weights[links + a] = 0;
    }
    for (let k = first + 1; k < last; k++) {
      const [b, c] = [faces.darts[k], k + 1 === last ? faces.darts[last] : chord];
      join(a, b);
      join(b, c);
      join(c, a);
      a = c ^ 1;
      if (c === chord) chord += 2;
    }
  }
  const starts = new Int32Array(order + 1).map((_, node) => 3 * node);
  return { embedding: { order, starts, darts, neighbours }, weights };
}
