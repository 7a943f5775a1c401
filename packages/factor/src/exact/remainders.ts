import { LtltError } from "@ltlt/matrix";
import { isPrime, reciprocal, reduce } from "../arithmetic/primes";

/** `isPrime` needs its candidates to lie above its bases. */
const SMALLEST_PRIME = 67;
const LARGEST_PRIME = 2 ** 26 - 1;

/** Hadamard's bound on log₂ |Pf|, from log₂ of each row's squared length. It is −Infinity for a zero row. */
export function boundOnBits(squaredLengths: ArrayLike<number>): number {
  let bits = 0;
  for (let i = 0; i < squaredLengths.length; i++) bits += squaredLengths[i] / 4;
  return bits;
}

/** About how many bits the primes up to this one multiply to; a little less. */
export function bitsBelow(largest: number): number {
  return 1.3 * Math.min(largest, LARGEST_PRIME);
}

/**
 * The integer of at most `bits` bits whose residues `residueOf` gives, by the Chinese remainder
 * theorem. Every prime serves, since each residue is that of the Pfaffian itself, zero or not.
 */
export function fromResidues(
  bits: number,
  largestPrime: number,
  residueOf: (prime: number) => number,
): bigint {
  let [value, modulus] = [0n, 1n];
  // One bit is for the sign, and one for the round-off in the bound.
  for (
    let prime = (Math.min(largestPrime, LARGEST_PRIME) - 1) | 1, known = 0;
    known < bits + 2;
    prime -= 2
  ) {
    if (prime < SMALLEST_PRIME)
      throw new LtltError(
        "TOO_LARGE",
        `the Pfaffian may have ${Math.ceil(bits)} bits, which is too many`,
      );
    if (!isPrime(prime)) continue;
    const big = BigInt(prime);
    const gap = residueOf(prime) - Number(value % big);
    value += modulus * BigInt(reduce(gap * reciprocal(Number(modulus % big), prime), prime));
    modulus *= big;
    known += Math.log2(prime);
  }
  return 2n * value > modulus ? value - modulus : value;
}
