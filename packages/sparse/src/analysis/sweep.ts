// An ordering from one end of the graph to the other. On a chain or a strip it has a fraction of a dissection's flops.
import { breadthFirst, type Pattern } from "@ltlt/factor/internal";
import { NONE, type PairGraph } from "../ordering/pairs";
import { type Tree, treeOf } from "./tree";

/**
 * Pairs along a strip would double its width. So each index is a node of its own, and waits for its partner.
 * It comes beside its likely one, if those are known.
 */
export function sweepOf(pattern: Pattern, partners?: Int32Array): { graph: PairGraph; tree: Tree } {
  const { order, starts, neighbours } = pattern;
  const members = new Int32Array(2 * order).map((_, k) => (k % 2 === 0 ? k / 2 : NONE));
  const sizes = new Int32Array(order).fill(1);
  const graph = { order, starts, neighbours, members, sizes, firstHub: order };
  const [sequence, isPlaced] = [new Int32Array(order), new Uint8Array(order)];
  let left = order;
  const place = (i: number): void => {
    if (!isPlaced[i]) sequence[--left] = i;
    isPlaced[i] = 1;
  };
  for (const i of breadthFirst(pattern).sequence) {
    if (isPlaced[i]) continue;
    place(i);
    if (partners) place(partners[i]);
  }
  return { graph, tree: treeOf(graph, sequence) };
}
