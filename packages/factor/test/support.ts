import { epsilonOf, isSingle, Plain, Random, times } from "@ltlt/testing";
import { expect } from "vitest";
import { ALGORITHMS } from "../src";

export const PIVOTED = ALGORITHMS.filter((algorithm) => algorithm !== "blocked-left");

export const product = (L, T) => Plain.of(L).times(T).times(Plain.of(L).transpose());

/** Checks the shape of L and T, and that ‖P A Pᵀ − L T Lᵀ‖ is small. */
export function expectFactors(A, f, isPivoted = true) {
  const [L, T, n] = [Plain.of(f.L), Plain.of(f.T), A.rows];
  expect(L.map((x, i, j) => (i > j ? 0 : x)).distance(Plain.identity(n))).toBe(0);
  expect(Plain.skew(n, (i, j) => (i === j + 1 ? f.tau.get(j, 0) : 0)).distance(T)).toBe(0);
  expect(f.permutation.toSorted((a, b) => a - b)).toEqual(Array.from({ length: n }, (_, i) => i));
  const epsilon = epsilonOf(f.dtype);
  // A complex modulus is itself rounded.
  if (isPivoted)
    expect(L.largest()).toBeLessThanOrEqual(f.dtype.startsWith("float") ? 1 : 1 + 4 * epsilon);
  // Without pivoting, the error grows with the factors.
  const scale = isPivoted ? A.largest() : L.largest() ** 2 * T.largest();
  expect(product(L, T).distance(A.on(f.permutation))).toBeLessThanOrEqual(4 * n * epsilon * scale);
}

/** Matrices that make pivots vanish, or strain the range. */
export function hardMatrices(dtype, n, seed) {
  const random = new Random(seed, dtype);
  const reach = isSingle(dtype) ? 50 : 450;
  const exponents = Array.from({ length: n }, () => random.below(2 * reach) - reach);
  const [u, v] = [0, 1].map(() => new Plain(n, 2, () => random.below(7) - 3));
  const lowRank = u.times(v.transpose());
  const uniformly = (factor) => random.skew(n).map((x) => times(x, factor));
  return {
    dense: random.skew(n),
    zero: new Plain(n, n),
    "rank four": lowRank.plus(lowRank.transpose(), -1),
    "a zero row": random.skew(n, (i, j) => i !== 3 && j !== 3),
    "block diagonal": random.skew(n, (i, j) => Math.floor(i / 5) === Math.floor(j / 5)),
    sparse: random.skew(n, () => random.below(n) < 2),
    "badly scaled": random.skew(n).map((x, i, j) => times(x, 2 ** (exponents[i] + exponents[j]))),
    huge: uniformly(2 ** (2 * reach)),
    tiny: uniformly(2 ** (-2 * reach)),
  };
}

/** L T Lᵀ with a small L and a T near 1, so that no pivoting is needed. */
export function tameFactors(dtype, n, seed) {
  const random = new Random(seed, dtype);
  const L = random.matrix(n, n).map((x, i, j) => (i > j && j > 0 ? times(x, 1 / n) : +(i === j)));
  const T = Plain.skew(n, (i, j) =>
    i === j + 1 ? (-1) ** random.below(2) * (1 + random.uniform() / 8) : 0,
  );
  const A = product(L, T);
  return { L, T, A: Plain.skew(n, (i, j) => A.get(i, j)) };
}
