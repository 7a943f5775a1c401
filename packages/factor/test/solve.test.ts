import { DTYPES, epsilonOf, LAYOUTS, layOut, Plain, Random, thrownBy, times } from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { householder, ltlt } from "../src";
import { hardMatrices, product } from "./support";

describe.each(DTYPES)("%s", (dtype) => {
  test.each([0, 2, 4, 18, 34, 66, 200])(
    "solve, inverse, reconstruct and rcond at order %i",
    (n) => {
      const random = new Random(n, dtype);
      const A = random.skew(n);
      const firstColumn = random
        .matrix(1, n)
        .map((x, _, j) => (j === 0 ? 1 : x))
        .row(0, dtype);
      for (const options of [{}, { firstColumn }]) {
        const f = ltlt(A.as(dtype), options);
        const bound = 8 * n * epsilonOf(dtype) * A.largest();
        for (const [count, layout] of [
          [0, 0],
          [1, 1],
          [3, 4],
          [37, 2],
        ]) {
          const B = random.matrix(n, count);
          const X = f.solve(layOut(B, dtype, LAYOUTS[layout]));
          expect(X.dtype).toBe(dtype);
          expect(A.times(X).distance(B)).toBeLessThanOrEqual(bound * Plain.of(X).norm1());
        }
        const b = random.matrix(n, 1);
        expect(f.solve(b.transpose().row(0, dtype))).toEqual(f.solve(b.as(dtype)).toRows().flat());

        const M = Plain.of(f.inverse());
        expect(M.plus(M.transpose()).largest()).toBe(0);
        expect(A.times(M).distance(Plain.identity(n))).toBeLessThanOrEqual(bound * M.norm1());
        expect(A.distance(f.reconstruct())).toBeLessThanOrEqual(bound);

        // Both norms are estimated from below.
        const ratio = n === 0 ? f.rcond() : f.rcond() * A.norm1() * M.norm1();
        expect(ratio).toBeGreaterThan(0.99);
        expect(ratio).toBeLessThan(5);
      }
    },
  );

  test("singular and odd matrices factor, but do not solve", () => {
    for (const A of [hardMatrices(dtype, 8, 1)["a zero row"], new Random(1, dtype).skew(7)]) {
      const f = ltlt(A.as(dtype));
      expect(thrownBy(() => f.solve(Array(A.rows).fill(1)))).toMatchObject({ code: "SINGULAR" });
      expect(thrownBy(() => f.inverse())).toMatchObject({ code: "SINGULAR" });
      expect(f.rcond()).toBe(0);
      expect(A.distance(f.reconstruct())).toBeLessThan(32 * epsilonOf(dtype));
    }
  });

  test("householder gives a unitary Q and a tridiagonal T", () => {
    const sizes = [0, 1, 2, 3, 34, 71].map((n) => new Random(n, dtype).skew(n));
    for (const A of [...sizes, ...Object.values(hardMatrices(dtype, 20, 2))]) {
      const { Q, T } = householder(A.as(dtype));
      const bound = 4 * A.rows * epsilonOf(dtype);
      const adjoint = Plain.of(Q)
        .transpose()
        .map(({ re, im }) => ({ re, im: -im }));
      expect(adjoint.times(Q).distance(Plain.identity(A.rows))).toBeLessThanOrEqual(bound);
      expect(Plain.skew(A.rows, (i, j) => (i === j + 1 ? T.get(i, j) : 0)).distance(T)).toBe(0);
      expect(product(Q, T).distance(A)).toBeLessThanOrEqual(bound * A.largest());
    }
  });
});

test("rcond does not depend on the scale, and sees a small singular value", () => {
  const A = new Random(3).skew(10);
  const rcond = (B) => ltlt(B.as("float64")).rcond();
  expect(rcond(A.map((x) => times(x, 2 ** -1000))) / rcond(A)).toBeCloseTo(1, 10);
  expect(
    rcond(Plain.skew(4, (i, j) => (i === 1 ? 1 : i === 3 && j === 2 ? 1e-9 : 0))) / 1e-9,
  ).toBeCloseTo(1, 10);
});

test("bad right-hand sides, and results that overflow, are errors", () => {
  const f = ltlt([
    [0, 1e-310],
    [-1e-310, 0],
  ]);
  expect(thrownBy(() => f.solve([1]))).toMatchObject({ code: "SHAPE" });
  expect(thrownBy(() => f.solve([1, Number.NaN]))).toMatchObject({ code: "NOT_FINITE" });
  expect(thrownBy(() => f.solve([1, 1]))).toMatchObject({ code: "SINGULAR" });
  expect(thrownBy(() => f.inverse())).toMatchObject({ code: "SINGULAR" });
  expect(f.solve([1e-310, 0])[1]).toBeCloseTo(1, 12);
});

test("changing what a factorization hands out does not change it", () => {
  const f = ltlt(new Random(4).skew(6).as("float64"));
  const inverse = f.inverse().toRows();
  for (const array of [f.L.data, f.T.data, f.tau.data, f.permutation]) array.fill(0);
  expect(f.inverse().toRows()).toEqual(inverse);
});

test.each(["float64", "float32"])(
  "%s: real factors solve for complex right-hand sides",
  (dtype) => {
    const complex = dtype === "float64" ? "complex128" : "complex64";
    for (const [n, count] of [
      [6, 1],
      [134, 3],
    ]) {
      const [A, B] = [new Random(n, dtype).skew(n), new Random(1, complex).matrix(n, count)];
      const f = ltlt(A.as(dtype));
      const X = f.solve(layOut(B, complex, "columns"));
      expect(X.dtype).toBe(complex);
      const bound = 10 * n * epsilonOf(dtype) * Plain.of(X).largest();
      expect(A.times(X).distance(B)).toBeLessThan(bound);
      const x = f.solve(B.transpose().row(0, complex));
      expect(
        new Plain(n, 1, (i) => x[i]).distance(new Plain(n, 1, (i) => X.get(i, 0))),
      ).toBeLessThan(100 * bound);
    }
  },
);

test.each(DTYPES)("%s: one right-hand side, across the edges of L's panels", (dtype) => {
  for (const n of [2, 4, 10, 128, 130, 262]) {
    const random = new Random(n, dtype);
    const [A, b] = [random.skew(n), random.matrix(n, 1)];
    for (const firstColumn of [undefined, Array.from({ length: n }, (_, i) => 1 / (1 + i))]) {
      const x = ltlt(A.as(dtype), { firstColumn }).solve(b.transpose().row(0, dtype));
      const X = new Plain(n, 1, (i) => x[i]);
      expect(A.times(X).distance(b)).toBeLessThan(10 * n * epsilonOf(dtype) * X.largest());
    }
  }
});
