// Chooses the ordering, and with it the tree.
import { distribute, type Routine, threadsForRoutine } from "@ltlt/kernels/internal";
import { home, warmUp } from "../home";
import { type Dissection, dissect, type Region } from "../ordering/dissection";
import { minimumDegree } from "../ordering/minimum-degree";
import { counting, type PairGraph } from "../ordering/pairs";
import { type Tree, treeOf } from "./tree";

/** Each ordering takes about as long as this many flops for each node. */
const ORDERING_WORK = 20_000;
/** Smaller regions balance the threads better, but leave more cuts to one. */
const REGIONS_PER_THREAD = 1.5;
const TASKS_PER_THREAD = 4;

/** Nested dissection; or minimum degree, if that could pay and has fewer flops. */
export function bestTree(graph: PairGraph): Tree {
  const { sequence, isPlanarLike } = nestedDissection(graph);
  const tree = treeOf(graph, sequence);
  if (isPlanarLike || tree.flops <= ORDERING_WORK * graph.order) return tree;
  const other = treeOf(graph, minimumDegree(graph));
  return other.flops < tree.flops ? other : tree;
}

/** The first cuts, and then the regions that they leave as tasks. */
function nestedDissection(graph: PairGraph): Omit<Dissection, "regions"> {
  const threads = threadsForRoutine(dissectRegions, ORDERING_WORK * graph.order);
  const sequence = counting(graph.order);
  const largest = threads > 1 ? Math.floor(graph.firstHub / (REGIONS_PER_THREAD * threads)) : 0;
  const first = dissect(
    graph,
    sequence,
    [{ start: 0, end: graph.firstHub, isSearched: false }],
    largest,
  );
  const regions = first.regions.toSorted((a, b) => b.end - b.start - (a.end - a.start));
  const count = Math.min(regions.length, TASKS_PER_THREAD * threads);
  const tasks = Array.from({ length: count }, (_, k) => regions.filter((_, r) => r % count === k));
  const parts = distribute(dissectRegions, { graph, sequence, tasks }, count, threads);
  for (const [k, part] of parts.entries()) {
    for (const { start, end } of tasks[k]) sequence.set(part.sequence.subarray(start, end), start);
  }
  return { sequence, isPlanarLike: [first, ...parts].every((part) => part.isPlanarLike) };
}

interface Input {
  readonly graph: PairGraph;
  readonly sequence: Int32Array;
  readonly tasks: readonly (readonly Region[])[];
}

export const dissectRegions: Routine<Input, Dissection> = {
  name: "dissectRegions",
  home,
  warmUp,
  run: ({ graph, sequence, tasks }, index) => dissect(graph, sequence.slice(), tasks[index]),
};
