// A sparse matrix on the ladder of @ltlt/factor.
import {
  type Attempt,
  BALANCED_SIZE,
  CONDITION_IN_RANGE,
  climb,
  type Estimated,
  EXACT_ZERO,
  FAILED,
  type Goal,
  graphOfDegrees,
  hasOrdinaryScale,
  largestOf,
  type Problem,
  type SkewGraph,
  samplesFor,
  Wide,
} from "@ltlt/factor/internal";
import { type Compressed, forEachStored, TRAITS } from "@ltlt/matrix/internal";
import { Analyses, type Analysis } from "./analysis/analyse";
import { sourceOf } from "./fronts/assemble";
import { type Eliminated, eliminate } from "./fronts/floating";
import { planesRung, scheduleOf } from "./rungs";

/** Small fronts and their assembly take about as long as this many flops for each index. */
const FLOPS_PER_INDEX = 20_000;

/** It keeps no factors. */
export function sparsePfaffian(A: Compressed, goal: Goal, given?: Analyses): Estimated {
  if (A.order === 0) return { value: new Wide(1), error: 0 };
  if (isPlainlySingular(A)) return EXACT_ZERO;
  const analyses = given ?? new Analyses(A);
  const { attempt } = firstAttempt(A, analyses.floating, samplesFor(goal), false);
  return climbFrom(A, analyses, attempt, goal);
}

export function isPlainlySingular({ order, starts }: Compressed): boolean {
  return order % 2 === 1 || starts.some((start, i) => start === starts[i + 1]);
}

export function firstAttempt(
  A: Compressed,
  analysis: Analysis,
  samples: number,
  keepsFactors: boolean,
): Eliminated {
  const largest = largestOf(A);
  if (!hasOrdinaryScale(A.dtype, largest)) return { attempt: FAILED };
  return eliminate(analysis, A, { largest, samples, keepsFactors, mayGiveUp: true });
}

export function climbFrom(
  A: Compressed,
  analyses: Analyses,
  first: Attempt,
  goal: Goal,
): Estimated {
  const analysis = analyses.floating;
  const problem: Problem = {
    order: A.order,
    work: TRAITS[A.dtype].parts ** 2 * analysis.flops + FLOPS_PER_INDEX * A.order,
    graph: () => graphOf(A),
    eliminate(balanced, samples) {
      const request = { largest: BALANCED_SIZE, samples, keepsFactors: false, mayGiveUp: false };
      const { attempt } = eliminate(analysis, sourceOf(balanced), request);
      return { attempt, isInRange: () => attempt.condition < CONDITION_IN_RANGE };
    },
    schedule: () => scheduleOf(analysis),
    inPlanes: (graph, partners) => planesRung(graph, partners, () => analyses.planes),
  };
  return climb(problem, first, goal);
}

/** The entries that are not zero. */
export function graphOf(A: Compressed): SkewGraph {
  const { parts } = TRAITS[A.dtype];
  const isKept = (k: number): boolean =>
    A.values[k * parts] !== 0 || A.values[(k + 1) * parts - 1] !== 0;
  const degrees = new Int32Array(A.order + 1);
  forEachStored(A, (i, _j, k) => {
    if (isKept(k)) degrees[i + 1]++;
  });
  const graph = graphOfDegrees(degrees, parts);
  let count = 0;
  forEachStored(A, (_i, j, k) => {
    if (!isKept(k)) return;
    for (let part = 0; part < parts; part++)
      graph.values[count * parts + part] = A.values[k * parts + part];
    graph.neighbours[count++] = j;
  });
  return graph;
}
