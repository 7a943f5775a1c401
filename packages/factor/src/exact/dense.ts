import { repeatable, withScratch } from "@ltlt/kernels/internal";
import { residue } from "../arithmetic/big-modular-arithmetic";
import { LARGEST_ENTRY, largestPlainModulus, limbsFor, modularPfaffian } from "../pairs/modular";
import { bitsOf } from "../scaling/exponents";
import { fractionFreePfaffian } from "./fraction-free";
import { graphResidue } from "./graph";
import { bitsBelow, boundOnBits, fromResidues } from "./remainders";
import { denseResidues, flattened, loaded, type UpperRows, workOf } from "./residues";

/** Residues are the faster from this order on, and one more for so many bits of the largest entry. */
const [SMALLEST_ORDER, BITS_PER_ORDER] = [24, 500];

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
    withScratch(() =>
      modularPfaffian(loaded(flattened(X), Number(modulus)), Number(modulus), limbs),
    ),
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
  const matrix = flattened(X, entryBits);
  const request = { bits, largestPrime, work: workOf(matrix) };
  return repeatable(() => fromResidues(denseResidues, matrix, request));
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
