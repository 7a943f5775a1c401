// Exact Pfaffians on sparse rows.

import type { Storage } from "@ltlt/matrix";
import { BigModularArithmetic, residue } from "../arithmetic/big-modular-arithmetic";
import { Elimination } from "../arithmetic/elimination";
import { ModularArithmetic } from "../arithmetic/modular-arithmetic";
import type { Schedule } from "../arithmetic/sequence";
import { home, warmUp } from "../home";
import type { Pattern } from "../scaling/graph";
import { boundOnBits, fromResidues, primesOfTask, type ResidueRoutine } from "./remainders";

const NO_LIMIT = Number.POSITIVE_INFINITY;
/** A product on sparse rows takes about as long as this many flops. */
const TERM_WORK = 30;

/** Undefined if a pivot has no inverse, which a prime rules out. */
export function graphResidue(
  graph: Pattern,
  entryOf: (k: number) => bigint,
  sequence: Int32Array,
  modulus: bigint,
): bigint | undefined {
  const arithmetic = new BigModularArithmetic(graph.order, modulus, entryOf);
  const result = new Elimination(graph, arithmetic).run(sequence, NO_LIMIT);
  if (arithmetic.product === undefined) return undefined;
  return result.status === "done" ? residue(BigInt(result.sign) * arithmetic.product, modulus) : 0n;
}

/** The Pfaffian of a graph of safe integers, taken in the schedule's order; or its residue. */
export function exactOfGraph(
  graph: Pattern,
  values: Storage,
  { sequence, terms }: Schedule,
  modulus?: bigint,
): bigint {
  const direct =
    modulus === undefined
      ? undefined
      : graphResidue(graph, (k) => BigInt(values[k]), sequence, modulus);
  if (direct !== undefined) return direct;
  const squaredLengths = new Float64Array(graph.order).map((_, i) => {
    let sum = 0;
    for (let k = graph.starts[i]; k < graph.starts[i + 1]; k++) sum += values[k] ** 2;
    return Math.log2(sum);
  });
  const { order, starts, neighbours } = graph;
  const value = fromResidues(
    graphResidues,
    { order, starts, neighbours, values, sequence },
    { bits: boundOnBits(squaredLengths), largestPrime: NO_LIMIT, work: TERM_WORK * terms },
  );
  return modulus === undefined ? value : residue(value, modulus);
}

export const graphResidues: ResidueRoutine<Pattern & { values: Storage; sequence: Int32Array }> = {
  name: "graphResidues",
  home,
  warmUp,
  run: (input, index) =>
    primesOfTask(input, index).map((prime) => {
      const { matrix } = input;
      const arithmetic = new ModularArithmetic(
        matrix.order,
        prime,
        (k) => matrix.values[k] % prime,
      );
      const result = new Elimination(matrix, arithmetic).run(matrix.sequence, NO_LIMIT);
      return result.status === "done" ? (prime + result.sign * arithmetic.product) % prime : 0;
    }),
};
