// The inverse of a dense matrix, on the ladder: for gradients, and for a walker's start.
import { type Block, type LoadedSkew, scratch } from "@ltlt/kernels/internal";
import { TRAITS } from "@ltlt/matrix/internal";
import { invertInPlace } from "../ltlt/factor-and-invert";
import { balance } from "../scaling/balance";
import { BALANCED_SIZE, sumOf } from "../scaling/balanced";
import { hasRepeatedRow } from "../scaling/repeats";
import type { Wide } from "../scaling/wide";
import { climbToFactors } from "./climb-to-factors";
import { DenseProblem } from "./dense-problem";
import type { InPlanes, Invertible } from "./problem";
import { FLOATING, SkewWriter, timesWide } from "./scale-back";
import { backwardError } from "./shortfall";

/**
 * The first factors with no shortfall, or undefined if the matrix is singular, inside `withScratch`. They must
 * be inverted into `target` alone, and once: the first rung works in it, to save a copy.
 */
export function denseFactors(
  { X, largest, original, originalSign }: LoadedSkew,
  target: Block,
  inPlanes: InPlanes,
  shortfall: (factors: Invertible) => number,
): Invertible | undefined {
  if (X.rows % 2 === 1 || largest === 0) return undefined;
  const problem = new DenseProblem(original, originalSign, inPlanes, X);
  return climbToFactors<Invertible>(
    {
      asItIs: () => inverted(X, largest, target),
      balance() {
        const graph = problem.graph();
        return hasRepeatedRow(graph) ? undefined : balance(graph, true);
      },
      inDoubles(balanced) {
        const filled = problem.filled(balanced);
        const M = scratch(filled.dtype, X.rows, X.rows);
        return inverted(filled, BALANCED_SIZE, M, balanced.exponents);
      },
      inPlanes: ({ graph }) => inPlanes(graph),
    },
    shortfall,
  );
}

function inverted(
  X: Block,
  largest: number,
  M: Block,
  exponents?: Int32Array,
): Invertible | undefined {
  const found = invertInPlace(X, M);
  if (found === undefined) return undefined;
  const [n, size] = [X.rows, Math.log2(largest)];
  const longestRow = Math.log2(found.longestRow);
  return {
    order: n,
    pfaffian: exponents ? found.pfaffian.shift(-sumOf(exponents)) : found.pfaffian,
    exponents,
    largest: size,
    backward: backwardError(X.dtype, largest, found.growth, n),
    longestRow,
    invert(target, factor) {
      if (exponents) return scaleBack(M, exponents, target, factor);
      timesWide(target, factor);
      return longestRow - Math.log2(n) / 2;
    },
  };
}

function scaleBack(M: Block, exponents: Int32Array, target: Block, factor: Wide): number {
  const writer = new SkewWriter(target, factor, FLOATING);
  const { parts } = TRAITS[M.dtype];
  for (let j = 0; j < M.rows; j++) {
    for (let i = j + 1; i < M.rows; i++)
      writer.put(i, j, M.store.data, M.position(i, j) * parts, 0, exponents[i] + exponents[j]);
  }
  return writer.largest;
}
