// A sparse matrix on the ladder of @ltlt/factor.
import {
  type Attempt,
  BALANCED_SIZE,
  type Balanced,
  climb,
  type Estimated,
  EXACT_ZERO,
  FAILED,
  type Goal,
  graphOfDegrees,
  hasOrdinaryScale,
  type Problem,
  type Schedule,
  type SkewGraph,
  samplesFor,
  Wide,
} from "@ltlt/factor/internal";
import { type Compressed, forEachStored, inDoublePrecision, TRAITS } from "@ltlt/matrix/internal";
import { type Analysis, analyse } from "./analysis/analyse";
import type { Source } from "./fronts/assemble";
import { type Eliminated, eliminate } from "./fronts/eliminate";

/** Small fronts and their assembly take about as long as this many flops for each index. */
const FLOPS_PER_INDEX = 20_000;

/** It keeps no factors. */
export function sparsePfaffian(A: Compressed, goal: Goal, given?: Analysis): Estimated {
  if (A.order === 0) return { value: new Wide(1), error: 0 };
  if (isPlainlySingular(A)) return EXACT_ZERO;
  const analysis = given ?? analyse(A);
  return climbFrom(A, analysis, firstAttempt(A, analysis, samplesFor(goal), false).attempt, goal);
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
  let largest = 0;
  for (let at = 0; at < A.values.length; at++) if (A.values[at] > largest) largest = A.values[at];
  if (!hasOrdinaryScale(A.dtype, largest)) return { attempt: FAILED };
  return eliminate(analysis, { ...A, largest }, { samples, keepsFactors, mayGiveUp: true });
}

export function balancedSource({ graph, exponents }: Balanced): Source {
  return {
    ...graph,
    dtype: graph.parts === 1 ? "float64" : "complex128",
    exponents,
    largest: BALANCED_SIZE,
  };
}

function scheduleOf({ sequence, flops }: Analysis): Schedule {
  return { sequence, terms: flops / 2 };
}

export function climbFrom(
  A: Compressed,
  analysis: Analysis,
  first: Attempt,
  goal: Goal,
): Estimated {
  const problem: Problem = {
    order: A.order,
    work: TRAITS[A.dtype].parts ** 2 * analysis.flops + FLOPS_PER_INDEX * A.order,
    repeatsItself: A.dtype === inDoublePrecision(A.dtype),
    graph: () => graphOf(A),
    eliminate: (balanced, samples) => ({
      attempt: eliminate(analysis, balancedSource(balanced), { samples, mayGiveUp: false }).attempt,
      mayHaveUnderflowed: () => true,
    }),
    schedule: () => scheduleOf(analysis),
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
