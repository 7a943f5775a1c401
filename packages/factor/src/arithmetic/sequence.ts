import { reach } from "../scaling/components";
import type { Pattern } from "../scaling/graph";

/** The order in which to take the indices, and about how many products that will cost. */
export interface Schedule {
  readonly sequence: Int32Array;
  readonly terms: number;
}

/** Breadth first from the far end of each component, which keeps a chain a chain in any numbering. */
export function breadthFirst(graph: Pattern): Schedule {
  const { order } = graph;
  const [queue, marks] = [new Int32Array(order), new Int32Array(order)];
  for (let root = 0, count = 0; root < order; root++) {
    if (marks[root] !== 0) continue;
    const far = queue[reach(graph, root, { queue, marks, mark: 1 }, count) - 1];
    count = reach(graph, far, { queue, marks, mark: 2 }, count);
  }
  return { sequence: queue, terms: termsOf(graph, queue) };
}

/** Eliminating an index costs half the square of the front: the later indices that have been reached. */
function termsOf({ order, starts, neighbours }: Pattern, sequence: Int32Array): number {
  const isReached = new Uint8Array(order);
  let [reached, terms] = [0, 0];
  for (let done = 0; done < order; done++) {
    const i = sequence[done];
    reached += 1 - isReached[i];
    isReached[i] = 1;
    for (let k = starts[i]; k < starts[i + 1] && reached < order; k++) {
      reached += 1 - isReached[neighbours[k]];
      isReached[neighbours[k]] = 1;
    }
    terms += (reached - done) ** 2 / 2;
  }
  return terms;
}

/** The sign of a permutation of 0 to n − 1. */
export function permutationSign(permutation: Int32Array): 1 | -1 {
  const isSeen = new Uint8Array(permutation.length);
  let swaps = 0;
  for (let start = 0; start < permutation.length; start++) {
    if (isSeen[start]) continue;
    for (let i = permutation[start]; i !== start; i = permutation[i], swaps++) isSeen[i] = 1;
  }
  return swaps % 2 === 0 ? 1 : -1;
}
