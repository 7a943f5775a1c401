// Exact Pfaffians on sparse rows.
import { BigModularArithmetic, residue } from "../arithmetic/big-modular-arithmetic";
import { Elimination } from "../arithmetic/elimination";
import { ModularArithmetic } from "../arithmetic/modular-arithmetic";
import type { Pattern } from "../scaling/graph";
import { boundOnBits, fromResidues } from "./remainders";

const NO_LIMIT = Number.POSITIVE_INFINITY;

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

/** The Pfaffian of a graph of safe integers, taken in the order of `sequence`; or its residue. */
export function exactOfGraph(
  graph: Pattern,
  values: ArrayLike<number>,
  sequence: Int32Array,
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
  const value = fromResidues(boundOnBits(squaredLengths), NO_LIMIT, (prime) => {
    const arithmetic = new ModularArithmetic(graph.order, prime, (k) => values[k] % prime);
    const result = new Elimination(graph, arithmetic).run(sequence, NO_LIMIT);
    return result.status === "done" ? (prime + result.sign * arithmetic.product) % prime : 0;
  });
  return modulus === undefined ? value : residue(value, modulus);
}
