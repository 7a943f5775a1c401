import {
  type Block,
  copy,
  repeatable,
  STRICTLY_LOWER,
  scratch,
  withScratch,
} from "@ltlt/kernels/internal";
import { residue } from "../arithmetic/big-modular-arithmetic";
import { reduce } from "../arithmetic/primes";
import { LARGEST_ENTRY, largestPlainModulus, limbsFor, modularPfaffian } from "../pairs/modular";
import { bitsOf } from "../scaling/exponents";
import { fractionFreePfaffian } from "./fraction-free";
import { graphResidue } from "./graph";
import { bitsBelow, boundOnBits, fromResidues } from "./remainders";

/** Row i has the entries (i, j) for j > i at place j; the others are 0. A number is a safe integer. */
export type UpperRows = readonly (readonly (number | bigint)[])[];

/** Residues are the faster from this order on, and one more for so many bits of the largest entry. */
const [SMALLEST_ORDER, BITS_PER_ORDER] = [24, 500];
const LIMB_DIGITS = 6;
const LIMB = 16 ** LIMB_DIGITS;

/** The Pfaffian of an integer matrix, or its residue. */
export function exactOfDense(X: UpperRows, modulus?: bigint): bigint {
  if (X.length % 2 === 1) return 0n;
  if (modulus === undefined) return whole(X);
  const small = Number(modulus);
  const reduced = X.map((row) =>
    row.map((x) =>
      typeof x === "number" && small <= LARGEST_ENTRY ? x % small : BigInt(x) % modulus,
    ),
  );
  return residueOf(reduced, modulus) ?? residue(whole(reduced), modulus);
}

function residueOf(X: UpperRows, modulus: bigint): bigint | undefined {
  const n = X.length;
  const limbs = n > 0 ? limbsFor(Number(modulus), n) : undefined;
  if (limbs === undefined) {
    const [starts, neighbours] = [
      new Int32Array(n + 1).map((_, i) => i * n),
      new Int32Array(n * n).map((_, k) => k % n),
    ];
    const entryOf = (k: number): bigint =>
      BigInt(X[Math.floor(k / n)][k % n]) - BigInt(X[k % n][Math.floor(k / n)]);
    return graphResidue(
      { order: n, starts, neighbours },
      entryOf,
      neighbours.subarray(0, n),
      modulus,
    );
  }
  const found = repeatable(() =>
    withScratch(() => modularPfaffian(lowerOf(X, Number), Number(modulus), limbs)),
  );
  return found === undefined ? undefined : BigInt(found);
}

function whole(X: UpperRows): bigint {
  const n = X.length;
  const { bits, entryBits } = sizesOf(X);
  if (bits === Number.NEGATIVE_INFINITY) return 0n;
  const largestPrime = largestPlainModulus(n);
  if (n < SMALLEST_ORDER + entryBits / BITS_PER_ORDER || bits > bitsBelow(largestPrime)) {
    return fractionFreePfaffian(X.map((row) => row.map(BigInt)));
  }
  return repeatable(() =>
    withScratch(() => {
      const load = 2 ** entryBits <= LARGEST_ENTRY ? smallEntries(X) : largeEntries(X);
      const residueAt = (prime: number): number =>
        modularPfaffian(load(prime), prime, { count: 1, radix: prime }) as number;
      return fromResidues(bits, largestPrime, (prime) => withScratch(() => residueAt(prime)));
    }),
  );
}

/** Bounds on log₂ of the Pfaffian, and of the largest entry. */
function sizesOf(X: UpperRows): { bits: number; entryBits: number } {
  const n = X.length;
  // An entry whose square would overflow counts by its length.
  const [squares, hugeBits] = [new Float64Array(n), new Float64Array(n)];
  let largest = 0;
  for (let i = 0; i < n; i++) {
    for (let j = i + 1; j < n; j++) {
      const size = Math.abs(Number(X[i][j]));
      if (size > 2 ** 400) {
        for (const end of [i, j]) hugeBits[end] = Math.max(hugeBits[end], bitsOf(BigInt(X[i][j])));
        continue;
      }
      if (size > largest) largest = size;
      squares[i] += size * size;
      squares[j] += size * size;
    }
  }
  const lengths = squares.map((sum, i) =>
    hugeBits[i] > 0 ? 2 * hugeBits[i] + Math.log2(n) : Math.log2(sum),
  );
  return {
    bits: boundOnBits(lengths),
    entryBits: hugeBits.reduce((a, b) => Math.max(a, b), Math.log2(largest + 1)),
  };
}

/** A scratch strict lower triangle, with `convert` of each entry. */
function lowerOf<Entry>(X: readonly (readonly Entry[])[], convert: (x: Entry) => number): Block {
  const lower = scratch("float64", X.length, X.length);
  const { data } = lower.store;
  for (let j = 0; j < X.length; j++) {
    const [row, top] = [X[j], lower.position(0, j)];
    for (let i = j + 1; i < row.length; i++) data[top + i] = -convert(row[i]);
  }
  return lower;
}

/** These need no reducing. */
function smallEntries(X: UpperRows): () => Block {
  const source = lowerOf(X, Number);
  return () => {
    const work = scratch("float64", source.rows, source.rows);
    copy(source, work, STRICTLY_LOWER);
    return work;
  };
}

/** These are cut into limbs once, and reduced for each prime by Horner's rule. */
function largeEntries(X: UpperRows): (prime: number) => Block {
  const limbsOf = (x: number | bigint): number[] => {
    const digits = (x < 0 ? -x : x).toString(16);
    const padded = digits.padStart(LIMB_DIGITS * Math.ceil(digits.length / LIMB_DIGITS), "0");
    return Array.from(
      { length: padded.length / LIMB_DIGITS },
      (_, k) =>
        (x < 0 ? -1 : 1) *
        Number.parseInt(padded.slice(LIMB_DIGITS * k, LIMB_DIGITS * (k + 1)), 16),
    );
  };
  const cut = X.map((row) => row.map(limbsOf));
  return (prime) =>
    lowerOf(cut, (limbs) => limbs.reduce((sum, limb) => reduce(sum * LIMB + limb, prime), 0));
}
