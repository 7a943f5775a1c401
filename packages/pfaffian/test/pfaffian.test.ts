import {
  CASES,
  type Complex,
  DTYPES,
  epsilonOf,
  LAYOUTS,
  layOut,
  logDistance,
  logPfaffianBySchur,
  minus,
  modulus,
  pfaffianByMinors,
  Random,
  thrownBy,
  toLogarithm,
} from "@ltlt/testing";
import { describe, expect, expectTypeOf, test } from "vitest";
import { logPfaffian, pfaffian } from "../src";

const METHODS = ["parlett-reid", "householder"];

describe.each(METHODS)("%s", (method) => {
  test.each(CASES)("$name", ({ rows, error, sign, logAbs, pfaffian: value }) => {
    if (error) {
      expect(thrownBy(() => pfaffian(rows, { method }))).toMatchObject({ code: error });
      return;
    }
    expect(
      logDistance(logPfaffian(rows, { method }), { sign, logAbs: Number(logAbs) }),
    ).toBeLessThan(1e-12);
    if (value === undefined) return;
    expect(modulus(minus(pfaffian(rows, { method }), value))).toBeLessThanOrEqual(
      1e-13 * modulus(value),
    );
  });

  describe.each(DTYPES)("%s", (dtype) => {
    test("agrees with expansion by minors, dense and sparse", () => {
      const random = new Random(1, dtype);
      for (let trial = 0; trial < 66; trial++) {
        const A = random.skew(trial % 11, () => trial < 33 || random.below(2) === 0);
        const error = minus(pfaffian(A.as(dtype), { method }), pfaffianByMinors(A));
        expect(modulus(error)).toBeLessThan(16 * epsilonOf(dtype) * 2 ** (A.rows / 2));
      }
    });

    test("agrees with a plain elimination around each panel edge", () => {
      for (const n of [12, 16, 18, 30, 32, 34, 62, 64, 66, 96, 98, 126, 128, 130, 162]) {
        const A = new Random(n, dtype).skew(n);
        const expected = logPfaffianBySchur(A);
        for (const layout of ["rows", "spaced"]) {
          const result = logPfaffian(layOut(A, dtype, layout), { method });
          expect(logDistance(result, expected)).toBeLessThan(4 * n * n * epsilonOf(dtype));
        }
      }
    });
  });
});

test.each(DTYPES)("%s: one triangle, in any layout, in place or not", (dtype) => {
  // n/2 is odd, so that reading a transpose would flip the sign.
  for (const n of [6, 134]) {
    const A = new Random(n, dtype).skew(n);
    const expected = logPfaffian(A.as(dtype));
    for (const triangle of [undefined, "lower", "upper"]) {
      const isRead = (i, j) => !triangle || (triangle === "lower" ? i > j : i < j);
      const half = A.map((x, i, j) => (isRead(i, j) ? x : Number.NaN));
      for (const layout of LAYOUTS) {
        const input = layOut(half, dtype, layout);
        const before = Buffer.from(input.data.slice().buffer);
        expect(logDistance(logPfaffian(input, { triangle }), expected)).toBeLessThan(
          n * epsilonOf(dtype),
        );
        expect(before.equals(Buffer.from(input.data.buffer))).toBe(true);
        expect(
          logDistance(logPfaffian(input, { triangle, overwrite: true }), expected),
        ).toBeLessThan(n * epsilonOf(dtype));
      }
    }
  }
});

test.each([398, 402, 1002, 3002])("order %i: Pf(B J Bᵀ) = det B, permuted", (n) => {
  // With B = I + u·vᵀ, B J Bᵀ = J + u·wᵀ − w·uᵀ for w = Jᵀ·v, and det B = 1 + vᵀ·u.
  const random = new Random(n);
  const [u, v] = [0, 1].map(() => Array.from({ length: n }, () => random.value()));
  const w = v.map((_, i) => (i % 2 ? v[i - 1] : -v[i + 1]));
  const entry = (i, j) => ((i ^ j) === 1 ? j - i : 0) + (u[i] * w[j] - w[i] * u[j]);
  const order = random.permutation(n);
  const data = new Float64Array(n * n);
  let inversions = 0;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) data[i * n + j] = entry(order[i], order[j]);
    for (let j = 0; j < i; j++) if (order[j] > order[i]) inversions++;
  }
  const expected = (-1) ** inversions * u.reduce((sum, x, i) => sum + x * v[i], 1);
  expect(logDistance(logPfaffian({ data, shape: [n, n] }), toLogarithm(expected))).toBeLessThan(
    1e-10,
  );
});

test.each(DTYPES)(
  "%s: a bad entry is found wherever it is, and the input is left alone",
  (dtype) => {
    const random = new Random(2, dtype);
    for (const n of [3, 8, 21, 38, 150]) {
      const good = random.skew(n).as(dtype);
      const parts = good.data.length / n ** 2;
      for (let trial = 0; trial < 12; trial++) {
        const [i, j] = trial === 0 ? [n - 1, n - 1] : [random.below(n), random.below(n)];
        const [value, code, place] = [
          [5, "NOT_SKEW", { row: Math.max(i, j), column: Math.min(i, j) }],
          [Number.NaN, "NOT_FINITE", { row: i, column: j }],
          [Number.NEGATIVE_INFINITY, "NOT_FINITE", { row: i, column: j }],
        ][trial % 3];
        const data = good.data.slice();
        data[(i * n + j) * parts + random.below(parts)] = value;
        const before = Buffer.from(data.slice().buffer);
        expect(thrownBy(() => pfaffian({ ...good, data }, { overwrite: true }))).toMatchObject({
          code,
          ...place,
        });
        expect(before.equals(Buffer.from(data.buffer))).toBe(true);
        if (code === "NOT_SKEW" || i === j) continue;
        expect(
          thrownBy(() => pfaffian({ ...good, data }, { triangle: i > j ? "lower" : "upper" })),
        ).toMatchObject({ code });
      }
    }
  },
);

test("skew-Hermitian input is refused by that name", () => {
  const { rows } = CASES.find(({ name }) => name === "skew-Hermitian");
  expect(() => pfaffian(rows)).toThrow(/skew-Hermitian/);
});

test("an order past the limit is refused before any memory is taken", () => {
  const huge = { data: new Float64Array(1), shape: [1e5, 1e5], stride: [0, 0] };
  expect(thrownBy(() => pfaffian(huge))).toMatchObject({ code: "TOO_LARGE" });
});

test("result types follow the input", () => {
  const real = pfaffian([
    [0, 3],
    [-3, 0],
  ]);
  const complex = pfaffian({
    data: Float32Array.of(0, 0, 1, 2, -1, -2, 0, 0),
    shape: [2, 2],
    dtype: "complex64",
  });
  expectTypeOf(real).toEqualTypeOf<number>();
  expectTypeOf(complex).toEqualTypeOf<Complex>();
  expect([real, complex]).toEqual([3, { re: 1, im: 2 }]);
});
