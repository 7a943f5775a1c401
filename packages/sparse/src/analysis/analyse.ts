// All that follows from the pattern alone.
import { type Pattern, permutationSign } from "@ltlt/factor/internal";
import type { Range } from "@ltlt/kernels/internal";
import { NONE, pairGraph } from "../ordering/pairs";
import { workOfFront } from "./branches";
import { type Fronts, frontsOf, type Numbers } from "./fronts";
import { bestTree } from "./order";
import { sweepOf } from "./sweep";
import { flopsOf, inverseOf } from "./tree";

/** Of some fronts, if no pivot is deferred. */
export interface Sizes {
  /** For real numbers. */
  readonly flops: number;
  /** With the assembly, in flops' worth of time. */
  readonly work: number;
  /** The elements of the factors, and those that each stack holds at most. */
  readonly factorSize: number;
  readonly stackSizes: readonly number[];
  readonly largestFront: number;
}

export interface Analysis extends Fronts, Sizes {
  /** The inverse of `sequence`, and its sign. */
  readonly places: Int32Array;
  readonly sign: 1 | -1;
  /** Which of two stacks holds each front: never that of its parent. */
  readonly sides: Uint8Array;
  /** Whether the fronts go from one end of the graph to the other. */
  readonly isSweep: boolean;
}

/** In a sweep, the indices that wait for a partner multiply the flops by about this. */
const WAITING = 2;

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

export function analyse(
  pattern: Pattern,
  numbers: Numbers = "floating",
  partners?: Int32Array,
): Analysis {
  const graph = pairGraph(pattern);
  const tree = bestTree(graph);
  const sweep = numbers === "floating" ? undefined : sweepOf(pattern, partners);
  const isSweep = sweep !== undefined && WAITING * sweep.tree.flops < tree.flops;
  const fronts = isSweep
    ? frontsOf(sweep.graph, sweep.tree, numbers)
    : frontsOf(graph, tree, numbers);
  const sides = new Uint8Array(fronts.count);
  for (let f = fronts.count - 1; f >= 0; f--)
    sides[f] = fronts.parents[f] === NONE ? 0 : 1 - sides[fronts.parents[f]];
  const sizes = sizesOf(fronts, sides, { start: 0, end: fronts.count });
  const [places, sign] = [inverseOf(fronts.sequence), permutationSign(fronts.sequence)];
  // An object that begins with a spread gets a new shape each time, and V8 then compiles its loops again.
  return { sides, places, sign, isSweep, ...fronts, ...sizes };
}

/** Of a run of whole subtrees. */
export function sizesOf(fronts: Fronts, sides: Uint8Array, { start, end }: Range): Sizes {
  const { count, firsts, parents, borderSizes } = fronts;
  const [held, stackSizes, ofChildren] = [[0, 0], [0, 0], new Float64Array(count)];
  let [flops, work, factorSize, largestFront] = [0, 0, 0, 0];
  for (let f = start; f < end; f++) {
    const pivots = firsts[f + 1] - firsts[f];
    const size = pivots + borderSizes[f];
    flops += flopsOf(pivots, borderSizes[f]);
    work += workOfFront(fronts, f);
    factorSize += pivots * size;
    largestFront = Math.max(largestFront, size);
    held[1 - sides[f]] -= ofChildren[f];
    stackSizes[sides[f]] = Math.max(stackSizes[sides[f]], held[sides[f]] + size * size);
    if (parents[f] === NONE) continue;
    held[sides[f]] += size * size;
    ofChildren[parents[f]] += size * size;
  }
  return { flops, work, factorSize, stackSizes, largestFront };
}
