// logPfaffian is right for finite entries of any magnitude.
import {
  DTYPES,
  epsilonOf,
  isSingle,
  layOut,
  logDistance,
  logPfaffianBySchur,
  Plain,
  Random,
  times,
  toLogarithm,
} from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { logPfaffian, logPfaffianBand, logPfaffianBatch, pfaffian, pfaffianExact } from "../src";

const shifted = ({ sign, logAbs }, exponent) => ({ sign, logAbs: logAbs + exponent * Math.LN2 });

/** Every way to a log-Pfaffian. */
function everyWay(A, dtype) {
  const n = A.rows;
  const band = new Plain(n, n, (d, j) => (j + d < n ? A.get(j + d, j) : 0));
  const batch = logPfaffianBatch({ ...A.as(dtype), shape: [1, n, n] });
  return [
    logPfaffian(A.as(dtype)),
    logPfaffian(A.as(dtype), { method: "householder" }),
    ...["rows", "columns"].flatMap((layout) =>
      ["lower", "upper"].map((triangle) =>
        logPfaffian(layOut(A, dtype, layout), { triangle, overwrite: true }),
      ),
    ),
    logPfaffianBand(band.as(dtype)),
    { sign: { re: batch.sign[0], im: batch.sign[1] ?? 0 }, logAbs: batch.logAbs[0] },
  ];
}

describe.each(DTYPES)("%s", (dtype) => {
  const [lowest, highest] = isSingle(dtype) ? [-149, 127] : [-1074, 1023];
  const bound = (n) => 64 * n * epsilonOf(dtype) + 1e-12 * n;
  /** Small integers stay exact at the bottom of the range. */
  const integers = (n) => {
    const random = new Random(n, dtype);
    return random
      .skew(n)
      .map(({ re, im }) => ({ re: Math.trunc(re * 7.9), im: Math.trunc(im * 7.9) }));
  };

  test.each([6, 134])("order %i, scaled as a whole", (n) => {
    const A = integers(n);
    const base = logPfaffianBySchur(A);
    for (const exponent of [lowest, lowest + 60, highest - 2]) {
      for (const result of everyWay(
        A.map((x) => times(x, 2 ** exponent)),
        dtype,
      )) {
        expect(logDistance(result, shifted(base, (exponent * n) / 2))).toBeLessThan(bound(n));
      }
    }
  });

  test.each([6, 14, 134])("order %i, each index scaled on its own", (n) => {
    const [A, random] = [integers(n), new Random(n)];
    const d = Array.from({ length: n }, () =>
      Math.trunc((lowest + random.below(highest - lowest - 3)) / 2),
    );
    const expected = shifted(
      logPfaffianBySchur(A),
      d.reduce((sum, x) => sum + x),
    );
    for (const result of everyWay(
      A.map((x, i, j) => times(x, 2 ** (d[i] + d[j]))),
      dtype,
    )) {
      expect(logDistance(result, expected)).toBeLessThan(bound(n));
    }
  });

  test("sparse matrices, each index scaled on its own", () => {
    const random = new Random(2, dtype);
    for (let trial = 0; trial < 60; trial++) {
      const n = 4 + 2 * random.below(6);
      const A = Plain.skew(n, () => (random.below(2) ? random.below(7) - 3 : 0));
      const exact = Number(pfaffianExact(A.as("float64")));
      const reach = 1 + random.below(highest / 2 - 2);
      const d = Array.from({ length: n }, () => random.below(2 * reach) - reach);
      if (exact === 0) continue;
      const expected = shifted(
        toLogarithm(exact),
        d.reduce((sum, x) => sum + x),
      );
      for (const result of everyWay(
        A.map((x, i, j) => times(x, 2 ** (d[i] + d[j]))),
        dtype,
      )) {
        // Up to a spread of √ε, which the fast path takes as it is, scaling may cost digits.
        expect(logDistance(result, expected)).toBeLessThan(Math.sqrt(epsilonOf(dtype)));
      }
    }
  });

  test("chains whose links span the whole range", () => {
    // A path has one perfect matching, whatever its other links are.
    const random = new Random(3);
    for (let trial = 0; trial < 20; trial++) {
      const exponents = Array.from({ length: 9 }, () => [lowest, 0, highest][random.below(3)]);
      const A = Plain.skew(10, (i, j) => (i === j + 1 ? -(2 ** exponents[j]) : 0));
      const total = exponents.reduce((sum, x, j) => sum + (j % 2 ? 0 : x), 0);
      for (const result of everyWay(A, dtype)) {
        expect(logDistance(result, { sign: 1, logAbs: total * Math.LN2 })).toBeLessThan(bound(10));
      }
    }
  });
});

test("a pivot that underflows in the course of the elimination", () => {
  // [[0, B], [−Bᵀ, 0]] with B bidiagonal: pivoting leaves μ^m for the last pivot.
  for (const [m, mu] of [
    [8, 1e-50],
    [400, 0.1],
  ]) {
    const A = Plain.skew(2 * m, (i, j) =>
      j >= m ? 0 : i === m + j ? -mu : i === m + j + 1 ? -1 : 0,
    );
    expect(
      logDistance(logPfaffian(A.as("float64")), { sign: 1, logAbs: m * Math.log(mu) }),
    ).toBeLessThan(1e-10);
  }
});

test("sparse matrices of wild magnitudes, against exact integers", () => {
  // A tree has at most one perfect matching, so nothing cancels and the answer is well conditioned.
  const random = new Random(4);
  for (let trial = 0; trial < 100; trial++) {
    const parents = Array.from({ length: 12 }, (_, i) => (i % 2 ? i - 1 : random.below(i)));
    const tree = Plain.skew(12, (i, j) =>
      parents[i] === j ? (random.below(9) - 4.5) * 2 ** (random.below(2000) - 1000) : 0,
    );
    const A = tree.on(random.permutation(12));
    const whole = (x) => (Math.abs(x) < 1 ? BigInt(x * 2 ** 1001) : BigInt(2 * x) << 1000n);
    const exact = pfaffianExact(
      Array.from({ length: 12 }, (_, i) => A.row(i, "float64").map(whole)),
    );
    const digits = (exact < 0n ? -exact : exact).toString(2);
    const logAbs =
      Math.log(Number.parseInt(digits.slice(0, 53), 2)) +
      (Math.max(0, digits.length - 53) - 6 * 1001) * Math.LN2;
    expect(
      logDistance(logPfaffian(A.as("float64")), { sign: exact < 0n ? -1 : 1, logAbs }),
    ).toBeLessThan(1e-10);
  }
});

test("pfaffian rounds to infinity or zero only when the true value does", () => {
  const pairs = (a, b) =>
    pfaffian(Plain.skew(4, (i, j) => (i === 1 ? -a : i === 3 && j === 2 ? -b : 0)).as("float64"));
  expect(pairs(Number.MAX_VALUE, 1)).toBe(Number.MAX_VALUE);
  expect(pairs(Number.MAX_VALUE, -2)).toBe(Number.NEGATIVE_INFINITY);
  expect(pairs(2 ** -537, 2 ** -537)).toBe(Number.MIN_VALUE);
  expect(pairs(2 ** -538, 2 ** -538)).toBe(0);
  expect(pairs(Number.MIN_VALUE, 2 ** 1023)).toBe(2 ** -51);
});

test("an exactly singular matrix gives zero", () => {
  // Two blocks of odd order.
  const A = new Random(5).skew(140, (i, j) => i < 71 === j < 71);
  expect(logPfaffian(A.as("float64"))).toEqual({ sign: 0, logAbs: Number.NEGATIVE_INFINITY });
});

test("odd cycles that hang together by links too weak for a double to hold their product", () => {
  // Two triangles have a perfect matching only through the link between them, which no scaling shows.
  for (const link of [2 ** -60, 2 ** -600, Number.MIN_VALUE]) {
    const inTriangle = (i, j) => Math.floor(i / 3) === Math.floor(j / 3);
    const A = Plain.skew(6, (i, j) =>
      inTriangle(i, j) ? -(2 ** 1000) : i === 3 && j === 2 ? -link : 0,
    );
    const expected = { sign: 1, logAbs: Math.log(link) + 2000 * Math.LN2 };
    expect(logDistance(logPfaffian(A.as("float64")), expected)).toBeLessThan(1e-11);
  }
});
