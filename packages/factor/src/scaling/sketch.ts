// Balancing a full matrix from its stronger entries alone, at a fraction of the cost.
import type { Block } from "@ltlt/kernels/internal";
import { TRAITS } from "@ltlt/matrix/internal";
import { BALANCED_SIZE, balance } from "./balance";
import { timesPowerOfTwo } from "./exponents";
import { graphOf } from "./graph";

/** A sketch has the entries above one of these fractions of their row's largest. */
const FRACTIONS = [2 ** -2, 2 ** -13];
/** Exponents that let a weaker entry exceed this will not do. */
const SKETCHED_SIZE = 8 * BALANCED_SIZE;
/** Products of two such factors and an ordinary entry stay in range. */
const LARGEST_EXPONENT = 450;

/**
 * Exponents as `balance` gives them, from the first sketch that holds together. `most` has each
 * row's largest entry.
 */
export function sketchedExponents(entries: Block, most: Float64Array): Int32Array | undefined {
  const n = entries.rows;
  for (const fraction of FRACTIONS) {
    const floors = most.slice(0, n).map((size) => size * fraction);
    const balanced = balance(graphOf({ entries, halfWidth: n }, 1, floors));
    if (balanced === undefined || balanced.isPruned) continue;
    const { exponents } = balanced;
    return exponents.every((d) => Math.abs(d) < LARGEST_EXPONENT) ? exponents : undefined;
  }
  return undefined;
}

/**
 * X := 2^d·X·2^d, in a strict lower triangle with contiguous columns. Returns the largest entry, or
 * gives up if the exponents do not balance X.
 */
export function scaleIfBalanced(X: Block, exponents: Int32Array): number | undefined {
  const { data } = X.store;
  const { parts } = TRAITS[X.dtype];
  const factors = Float64Array.from(exponents, (d) => timesPowerOfTwo(1, d));
  let largest = 0;
  for (let j = 0; j < X.columns; j++) {
    const top = X.position(0, j) * parts;
    const factor = factors[j];
    for (let k = (j + 1) * parts; k < X.rows * parts; k++) {
      const scaled = data[top + k] * (factor * factors[k >> (parts - 1)]);
      if (Math.abs(scaled) > largest) largest = Math.abs(scaled);
      data[top + k] = scaled;
    }
    if (largest > SKETCHED_SIZE) return undefined;
  }
  return largest;
}
