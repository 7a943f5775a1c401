// The bounds of the ladder are in norms. Along a chain, the inverse can grow exponentially in a way that no balancing
// by sizes sees. They then ask for digits in proportion to its length, though doubles lose none. So for such a
// matrix the error on the pattern is measured, by how far noise moves the result.
import { probe } from "@ltlt/factor/internal";
import { repeatable, withScratch } from "@ltlt/kernels/internal";
import { type Compressed, forEachStored, inDoublePrecision, TRAITS } from "@ltlt/matrix/internal";
import type { Factors } from "./factors/factors";
import { invertOnPattern } from "./factors/inverse";

/** Over a hundred times the round-off, all of which it also changes. */
const NOISE = 2 ** -45;
const NOISE_SEEDS = [101, 102];

/**
 * The inverse on A's pattern, if its products with A's entries stay within a quarter of `accuracy` under noise, and
 * add up to 1 in each row. The sums show a term that is lost in the same way in every run.
 */
export function confirmedInverse(
  A: Compressed,
  factors: Factors,
  refactor: (values: Float64Array) => Factors | undefined,
  accuracy: number,
): Float64Array | undefined {
  const { parts } = TRAITS[A.dtype];
  const given = Float64Array.from(A.values);
  const invert = (own: Factors): Float64Array => {
    const inverse = new Float64Array(given.length);
    const pattern = { ...A, dtype: inDoublePrecision(A.dtype) };
    repeatable(() => withScratch(() => invertOnPattern(own, pattern, inverse)));
    return inverse;
  };
  const M = invert(factors);
  const sizeOf = (re: number, im: number): number => Math.abs(re) + Math.abs(im);
  const at = (array: Float64Array, k: number, part: number): number =>
    part < parts ? array[k * parts + part] : 0;

  const sums = new Float64Array(2 * A.order);
  forEachStored(A, (i, _j, k) => {
    sums[2 * i] -= at(given, k, 0) * at(M, k, 0) - at(given, k, 1) * at(M, k, 1);
    sums[2 * i + 1] -= at(given, k, 0) * at(M, k, 1) + at(given, k, 1) * at(M, k, 0);
  });
  let holds = sums.every((sum, k) => Math.abs(sum - (1 - (k % 2))) <= accuracy / 4);
  for (let run = 0; run < NOISE_SEEDS.length && holds; run++) {
    const noisy = given.slice();
    forEachStored(A, (i, j, k) => {
      const share = 1 + NOISE * probe(Math.min(i, j), Math.max(i, j) + NOISE_SEEDS[run] * A.order);
      for (let part = 0; part < parts; part++) noisy[k * parts + part] *= share;
    });
    const disturbed = refactor(noisy);
    if (disturbed === undefined) return undefined;
    const other = invert(disturbed);
    forEachStored(A, (_i, _j, k) => {
      const entry = sizeOf(at(given, k, 0), at(given, k, 1));
      const change = sizeOf(at(other, k, 0) - at(M, k, 0), at(other, k, 1) - at(M, k, 1));
      holds &&=
        entry * change <= (accuracy / 4) * Math.max(1, entry * sizeOf(at(M, k, 0), at(M, k, 1)));
    });
  }
  return holds ? M : undefined;
}
