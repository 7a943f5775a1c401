// A rung gives the factors of Ã + E, where Ã = 2^d·A·2^d. To first order, that changes M = Ã⁻¹ by M·E·M, and
// ln Pf by ½·tr(M·E). So the size of E and the lengths of M's rows bound the error of every answer. A shortfall
// is log₂ of that bound over the accuracy wanted: the bits that are missing, if it is positive.
import type { Dtype } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import type { Pattern } from "../scaling/graph";
import type { Wide } from "../scaling/wide";

/** A factorization with a known error. Sizes are given as their log₂, since they need not fit a double. */
export interface Factored {
  readonly order: number;
  /** Of A itself. */
  readonly pfaffian: Wide;
  /** The d above; zero if absent. */
  readonly exponents?: Int32Array;
  /** Ã's largest entry. */
  readonly largest: number;
  /** |uᵀ·E·v| for vectors of length 1. */
  readonly backward: number;
  /** Whether that is even a bound on the sum of E's entries. */
  readonly isSum?: boolean;
  /** The length of M's longest row, and of each if they are known. */
  readonly longestRow: number;
  readonly rows?: Float64Array;
}

/**
 * `backward` for floating point: an entry takes up to `terms` products, which are as large as the input's
 * entries or the grown ones. Nothing is finer than the least normal number.
 */
export function backwardError(
  dtype: Dtype,
  largest: number,
  growth: number,
  terms: number,
): number {
  const { epsilon, Storage } = TRAITS[dtype];
  const finest = Storage === Float64Array ? 2 ** -1022 : 2 ** -126;
  return Math.log2(epsilon * largest * Math.sqrt(terms) + epsilon * growth + finest);
}

export function pfaffianShortfall(f: Factored, accuracy: number): number {
  return f.backward + f.longestRow + Math.log2((f.isSum ? 1 : Math.sqrt(f.order)) / accuracy);
}

/** For Ã[i, j]·M[j, i], which is A[i, j]·A⁻¹[j, i], with a zero of Ã taken to be as large as its largest entry. */
function productShortfall(f: Factored, twoRows: number, accuracy: number): number {
  return f.backward + f.largest + twoRows - Math.log2(accuracy);
}

export function patternShortfall(f: Factored, pattern: Pattern, accuracy: number): number {
  const { rows } = f;
  if (rows === undefined) return productShortfall(f, 2 * f.longestRow, accuracy);
  let most = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < pattern.order; i++) {
    for (let k = pattern.starts[i]; k < pattern.starts[i + 1]; k++)
      most = Math.max(most, rows[i] + rows[pattern.neighbours[k]]);
  }
  return productShortfall(f, most, accuracy);
}

/** The longest of M's rows at these indices, or at all; with `isScaledBack`, each times its 2^d. */
function longestOf(f: Factored, indices: Int32Array | undefined, isScaledBack: boolean): number {
  const [rows, exponents] = [f.rows, isScaledBack ? f.exponents : undefined];
  if (rows === undefined && exponents === undefined) return f.longestRow;
  let most = Number.NEGATIVE_INFINITY;
  for (let k = 0; k < (indices?.length ?? f.order); k++) {
    const i = indices ? indices[k] : k;
    most = Math.max(most, (rows ? rows[i] : f.longestRow) + (exponents ? exponents[i] : 0));
  }
  return most;
}

/**
 * For a block of the inverse, or all of it. Scaling back can magnify the error off the pattern, so it is also held
 * to that share of the block's largest entry, or of 2^floor if that is larger. `invert` computes the block if
 * there is hope, and returns log₂ of its largest entry.
 */
export function blockShortfall(
  f: Factored,
  { indices, floor }: { readonly indices?: Int32Array; readonly floor: number },
  accuracy: number,
  invert: () => number,
): number {
  const products = productShortfall(f, 2 * longestOf(f, indices, false), accuracy);
  if (!(products <= 0)) return products;
  const size = Math.max(invert(), floor);
  return f.backward + 2 * longestOf(f, indices, true) - size - Math.log2(accuracy);
}

/** `gain` is log₂ of the largest entry of 2^−d·x over that of the solution x. */
export function solutionShortfall(f: Factored, gain: number, accuracy: number): number {
  return (
    f.backward + longestOf(f, undefined, true) + gain + Math.log2(Math.sqrt(f.order) / accuracy)
  );
}
