// All that follows from the pattern alone.
import type { Pattern } from "@ltlt/factor/internal";
import { nestedDissection } from "../ordering/dissection";
import { minimumDegree } from "../ordering/minimum-degree";
import { NONE, pairGraph } from "../ordering/pairs";
import { type Fronts, frontsOf, type Numbers } from "./fronts";
import { flopsOf, inverseOf, type Tree, treeOf } from "./tree";

/** The sizes hold if no pivot is deferred. */
export interface Analysis extends Fronts {
  /** The inverse of `sequence`. */
  readonly places: Int32Array;
  /** Which of two stacks holds each front: never that of its parent. */
  readonly sides: Uint8Array;
  /** For real numbers. */
  readonly flops: number;
  /** The elements of the factors, and those that each stack holds at most. */
  readonly factorSize: number;
  readonly stackSizes: readonly number[];
  readonly largestFront: number;
}

/** Minimum degree takes about as long as this many flops for each node. */
const DEGREE_COST = 20_000;

/** A pattern's analysis for each kind of number. Few matrices need the one for planes. */
export class Analyses {
  readonly floating: Analysis;
  private forPlanes?: Analysis;

  constructor(private readonly pattern: Pattern) {
    this.floating = analyse(pattern);
  }

  get planes(): Analysis {
    this.forPlanes ??= analyse(this.pattern, "planes");
    return this.forPlanes;
  }
}

export function analyse(pattern: Pattern, numbers: Numbers = "floating"): Analysis {
  const graph = pairGraph(pattern);
  const { sequence, isPlanarLike } = nestedDissection(graph);
  const trees: Tree[] = [treeOf(graph, sequence)];
  if (!isPlanarLike && trees[0].flops > DEGREE_COST * graph.order)
    trees.push(treeOf(graph, minimumDegree(graph)));
  const fronts = frontsOf(
    graph,
    trees.reduce((best, tree) => (tree.flops < best.flops ? tree : best)),
    numbers,
  );
  const sides = new Uint8Array(fronts.count);
  for (let f = fronts.count - 1; f >= 0; f--)
    sides[f] = fronts.parents[f] === NONE ? 0 : 1 - sides[fronts.parents[f]];
  return { ...fronts, ...sizesOf(fronts, sides), sides, places: inverseOf(fronts.sequence) };
}

function sizesOf(
  { count, firsts, parents, borderSizes }: Fronts,
  sides: Uint8Array,
): Pick<Analysis, "flops" | "factorSize" | "stackSizes" | "largestFront"> {
  const [held, stackSizes, ofChildren] = [[0, 0], [0, 0], new Float64Array(count)];
  let [flops, factorSize, largestFront] = [0, 0, 0];
  for (let f = 0; f < count; f++) {
    const pivots = firsts[f + 1] - firsts[f];
    const size = pivots + borderSizes[f];
    flops += flopsOf(pivots, borderSizes[f]);
    factorSize += pivots * size;
    largestFront = Math.max(largestFront, size);
    held[1 - sides[f]] -= ofChildren[f];
    stackSizes[sides[f]] = Math.max(stackSizes[sides[f]], held[sides[f]] + size * size);
    if (parents[f] === NONE) continue;
    held[sides[f]] += size * size;
    ofChildren[parents[f]] += size * size;
  }
  return { flops, factorSize, stackSizes, largestFront };
}
