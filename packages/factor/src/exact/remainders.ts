import { distribute, type Routine, threadsForRoutine } from "@ltlt/kernels/internal";
import { LtltError } from "@ltlt/matrix";
import { isPrime, reciprocal, reduce } from "../arithmetic/primes";

/** `isPrime` needs its candidates to lie above its bases. */
const SMALLEST_PRIME = 67;
const LARGEST_PRIME = 2 ** 26 - 1;
const TASKS_PER_THREAD = 32;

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

interface Input<Matrix> {
  readonly matrix: Matrix;
  readonly primes: Int32Array;
  readonly tasks: number;
}

/** A task gives the Pfaffian's residues modulo its `primesOfTask`. */
export type ResidueRoutine<Matrix> = Routine<Input<Matrix>, Int32Array>;

export function primesOfTask({ primes, tasks }: Input<unknown>, index: number): Int32Array {
  const startOf = (task: number): number => Math.floor((task * primes.length) / tasks);
  return primes.subarray(startOf(index), startOf(index + 1));
}

/**
 * The Pfaffian, of at most `bits` bits, by the Chinese remainder theorem. Every prime serves, since each
 * residue is that of the Pfaffian itself, zero or not. `work` is that of one residue.
 */
export function fromResidues<Matrix>(
  routine: ResidueRoutine<Matrix>,
  matrix: Matrix,
  { bits, largestPrime, work }: { bits: number; largestPrime: number; work: number },
): bigint {
  const primes = primesFor(bits, largestPrime);
  const threads = threadsForRoutine(routine, work * primes.length);
  const tasks = Math.min(primes.length, TASKS_PER_THREAD * threads);
  const residues = distribute(routine, { matrix, primes, tasks }, tasks, threads);
  let [value, modulus] = [0n, 1n];
  for (const [k, residue] of residues.flatMap((some) => [...some]).entries()) {
    const [prime, big] = [primes[k], BigInt(primes[k])];
    const gap = residue - Number(value % big);
    value += modulus * BigInt(reduce(gap * reciprocal(Number(modulus % big), prime), prime));
    modulus *= big;
  }
  return 2n * value > modulus ? value - modulus : value;
}

function primesFor(bits: number, largestPrime: number): Int32Array {
  const primes: number[] = [];
  let candidate = (Math.min(largestPrime, LARGEST_PRIME) - 1) | 1;
  // One bit is for the sign, and one for the round-off in the bound.
  for (let known = 0; known < bits + 2; candidate -= 2) {
    if (candidate < SMALLEST_PRIME)
      throw new LtltError(
        "TOO_LARGE",
        `the Pfaffian may have ${Math.ceil(bits)} bits, which is too many`,
      );
    if (!isPrime(candidate)) continue;
    primes.push(candidate);
    known += Math.log2(candidate);
  }
  return Int32Array.from(primes);
}
