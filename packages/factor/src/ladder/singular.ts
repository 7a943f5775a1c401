// Doubles are fractions with a power of two below, so a matrix has an exact image modulo any odd prime.
import { scale, scratch, withScratch } from "@ltlt/kernels/internal";
import { Elimination } from "../arithmetic/elimination";
import { ModularArithmetic } from "../arithmetic/modular-arithmetic";
import { imaginaryUnit, isPrime, power, reduce } from "../arithmetic/primes";
import type { Schedule } from "../arithmetic/sequence";
import { limbsFor, modularPfaffian } from "../pairs/modular";
import { dyadic, wordsOf } from "../scaling/exponents";
import { type SkewGraph, sizeOfEntry } from "../scaling/graph";

/** The primes lie between 2²⁵ and 2²⁶, and are 1 modulo 4. There are more than this many. */
const PRIME_BITS = 25;
const PRIME_COUNT = 9e5;
/** The chance to call a regular matrix singular is below 2 to the minus this. */
const CONFIDENCE_BITS = 64;
/** Makes every exponent of a double positive. */
const EXPONENT_OFFSET = 1074;

/** A product of residues takes about as long as this many flops: in JavaScript, and on the kernels. */
const [FLOPS_PER_TERM, FLOPS_PER_DENSE_TERM] = [200, 20];

/** The flops' worth of one elimination modulo a prime, on sparse rows and on a square. */
function costsOf({ sequence, terms }: Schedule): [sparse: number, dense: number] {
  return [FLOPS_PER_TERM * terms, (FLOPS_PER_DENSE_TERM * sequence.length ** 3) / 6];
}

export function workOfResidue(schedule: Schedule): number {
  return Math.min(...costsOf(schedule));
}

/** Whether the Pfaffian is exactly zero. */
export function isSingular(graph: SkewGraph, schedule: Schedule): boolean {
  // A Pfaffian that is not zero has at most this many of the primes as factors.
  const factors = Math.floor(bitsOfPfaffian(graph) / PRIME_BITS);
  const rounds = Math.min(
    factors + 1,
    CONFIDENCE_BITS / Math.max(1, Math.log2(PRIME_COUNT / (factors + 1))),
  );
  const primes = primesDrawnFrom(graph.values);
  for (let round = 0; round < rounds; round++) {
    const prime = primes.next().value;
    if (!vanishes(graph, schedule, prime)) return false;
  }
  return true;
}

function vanishes(graph: SkewGraph, schedule: Schedule, prime: number): boolean {
  const { order, starts, neighbours } = graph;
  const residueOf = residues(graph, prime);
  const [[sparse, dense], limbs] = [costsOf(schedule), limbsFor(prime, order)];
  if (sparse < dense || limbs === undefined) {
    const elimination = new Elimination(graph, new ModularArithmetic(order, prime, residueOf));
    return elimination.run(schedule.sequence, Number.POSITIVE_INFINITY).status === "zero row";
  }
  return withScratch(() => {
    const X = scratch("float64", order, order);
    scale(X, 0);
    for (let j = 0; j < order; j++) {
      for (let k = starts[j]; k < starts[j + 1]; k++)
        if (neighbours[k] > j) X.set(neighbours[k], j, residueOf(k));
    }
    return modularPfaffian(X, prime, limbs) === 0;
  });
}

/** Hadamard's bound on log₂ |Pf|, or on its square if complex, once all entries are made integers. */
function bitsOfPfaffian(graph: SkewGraph): number {
  const { order, starts, parts, values } = graph;
  let unit = Number.POSITIVE_INFINITY;
  for (const x of values) if (x !== 0) unit = Math.min(unit, dyadic(x).exponent);
  let bits = 0;
  for (let i = 0; i < order; i++) {
    let largest = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++)
      largest = Math.max(largest, sizeOfEntry(graph, k));
    bits += (Math.log2(largest) - unit + Math.log2(parts * (starts[i + 1] - starts[i])) / 2) / 2;
  }
  return parts * bits + 1;
}

/** Distinct primes, from a hash of the entries: always the same, yet unrelated to the Pfaffian. */
function* primesDrawnFrom(values: Float64Array): Generator<number, never> {
  const mix = (x: number): number => Math.imul(x ^ (x >>> 15), 0x85ebca6b) ^ (x >>> 13);
  let state = wordsOf(values).reduce((hash, word) => mix(hash + word + 1), 0);
  for (const used = new Set<number>(); ; state = (state + 0x9e3779b9) | 0) {
    const candidate = 2 ** PRIME_BITS + 4 * (mix(mix(state)) >>> (34 - PRIME_BITS)) + 1;
    if (used.has(candidate) || !isPrime(candidate)) continue;
    used.add(candidate);
    yield candidate;
  }
}

/** The entries times 2^EXPONENT_OFFSET, with a square root of −1 for i. */
function residues({ values, parts }: SkewGraph, prime: number): (k: number) => number {
  const powers = new Map<number, number>();
  const residue = (x: number): number => {
    const { integer, exponent } = dyadic(x);
    const scale = powers.get(exponent) ?? power(2, exponent + EXPONENT_OFFSET, prime);
    powers.set(exponent, scale);
    return reduce((integer % prime) * scale, prime);
  };
  if (parts === 1) return (k) => residue(values[k]);
  const i = imaginaryUnit(prime);
  return (k) => reduce(residue(values[2 * k]) + i * residue(values[2 * k + 1]), prime);
}
