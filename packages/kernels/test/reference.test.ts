// Every public kernel against its definition, over shapes, strides and edges.
import {
  DTYPES,
  epsilonOf,
  isComplex,
  LAYOUTS,
  layOut,
  modulus,
  Plain,
  Random,
  times,
} from "@ltlt/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as kernels from "../src";

const size = fc.oneof(
  { weight: 3, arbitrary: fc.integer({ min: 0, max: 20 }) },
  { weight: 2, arbitrary: fc.integer({ min: 21, max: 70 }) },
);
const problem = fc.record({
  m: size,
  n: size,
  k: size,
  seed: fc.nat(),
  triangle: fc.constantFrom("lower", "upper"),
  betaKind: fc.constantFrom(0, 1, "random"),
  alphaKind: fc.constantFrom(0, 1, -1, "random", "random"),
});
// Past every cache block: depth, rows and, last, columns.
const LARGE = [
  { m: 61, n: 37, k: 530 },
  { m: 530, n: 29, k: 270 },
  { m: 3, n: 8300, k: 5 },
];

const tridiagonal = (tau, k) => Plain.skew(k, (i, j) => (i === j + 1 ? tau.get(j, 0) : 0));
const inside = (triangle, gap) => (i, j) => (triangle === "lower" ? i - j : j - i) >= gap;
const masked = (A, isKept) => A.map((x, i, j) => (isKept(i, j) ? x : Number.NaN));

describe.each(DTYPES)("%s", (dtype) => {
  /** Runs `body` on seeded problems. It gets tools to make operands and to check an update. */
  function property(name, body, large = []) {
    const run = (p) => {
      const random = new Random(p.seed, dtype);
      const pick = (kind) => (kind === "random" ? random.value() : kind);
      const [alpha, beta] = [pick(p.alphaKind), pick(p.betaKind)];
      const lay = (A) => layOut(A, dtype, LAYOUTS[random.below(LAYOUTS.length)]);
      /** Checks C := α·product + β·C where `isWritten`, and that nothing else changes. */
      const check = (product, call, isWritten = () => true, factor = beta) => {
        const before = random.matrix(product.rows, product.columns);
        const C = lay(factor === 0 ? masked(before, (i, j) => !isWritten(i, j)) : before);
        const gaps = C.data.filter(Number.isNaN).length;
        call(C);
        const after = Plain.of(kernels.Matrix.from(C));
        const expected = before.map((x, i, j) => (isWritten(i, j) ? times(factor, x) : x));
        const update = product.map((x, i, j) => (isWritten(i, j) ? x : 0));
        const error = after.plus(expected, -1).plus(update, times(-1, alpha));
        expect(error.largest()).toBeLessThan(8 * (Math.max(p.m, p.k) + 2) * epsilonOf(dtype));
        expect(error.map((x, i, j) => (isWritten(i, j) ? 0 : x)).largest()).toBe(0);
        if (factor !== 0) expect(C.data.filter(Number.isNaN).length).toBe(gaps);
      };
      body({ ...p, random, alpha, beta, lay, check });
    };
    test(name, () => {
      fc.assert(fc.property(problem, run), { seed: 1, numRuns: 40 });
      for (const [seed, shape] of large.entries()) {
        const triangle = seed % 2 ? "lower" : "upper";
        run({ ...shape, seed, triangle, alphaKind: "random", betaKind: seed % 2 ? "random" : 0 });
      }
    });
  }

  property(
    "gemm",
    ({ m, n, k, random, alpha, beta, lay, check }) => {
      const [A, B] = [random.matrix(m, k), random.matrix(k, n)];
      check(A.times(B), (C) => kernels.gemm(alpha, lay(A), lay(B), beta, C));
    },
    [...LARGE, { m: 16500, n: 3, k: 3 }, { m: 3, n: 16500, k: 3 }],
  );

  property(
    "gemmt",
    ({ m, k, triangle, random, alpha, beta, lay, check }) => {
      const [A, B] = [random.matrix(m, k), random.matrix(k, m)];
      check(
        A.times(B),
        (C) => kernels.gemmt(triangle, alpha, lay(A), lay(B), beta, C),
        inside(triangle, 0),
      );
    },
    LARGE.slice(0, 1),
  );

  property(
    "sandwichGemm",
    ({ m, n, k, random, alpha, beta, lay, check }) => {
      const [A, tau, B] = [
        random.matrix(m, k),
        random.matrix(Math.max(0, k - 1), 1),
        random.matrix(k, n),
      ];
      check(A.times(tridiagonal(tau, k).times(B)), (C) =>
        kernels.sandwichGemm(alpha, lay(A), lay(tau), lay(B), beta, C),
      );
    },
    LARGE,
  );

  property(
    "sandwichGemmt",
    ({ m, k, triangle, random, alpha, beta, lay, check }) => {
      const [A, tau] = [random.matrix(m, k), random.matrix(Math.max(0, k - 1), 1)];
      const call = (C) => kernels.sandwichGemmt(triangle, alpha, lay(A), lay(tau), beta, C);
      check(A.times(tridiagonal(tau, k).times(A.transpose())), call, inside(triangle, 1));
    },
    LARGE.slice(0, 2),
  );

  property("skr2k", ({ m, k, triangle, random, alpha, beta, lay, check }) => {
    const [A, B] = [random.matrix(m, k), random.matrix(m, k)];
    const product = A.times(B.transpose());
    const call = (C) => kernels.skr2k(triangle, alpha, lay(A), lay(B), beta, C);
    check(product.plus(product.transpose(), -1), call, inside(triangle, 1));
  });

  property("skmm", ({ m, n, triangle, random, alpha, beta, lay, check }) => {
    const [A, B] = [random.skew(m), random.matrix(m, n)];
    const half = lay(masked(A, inside(triangle, 1)));
    check(A.times(B), (C) => kernels.skmm(triangle, alpha, half, lay(B), beta, C));
  });

  property(
    "gemv",
    ({ m, k, random, alpha, beta, lay, check }) => {
      const [A, x] = [random.matrix(m, k), random.matrix(k, 1)];
      check(A.times(x), (y) => kernels.gemv(alpha, lay(A), lay(x), beta, y));
    },
    LARGE,
  );

  property("sandwichGemv", ({ m, k, random, alpha, beta, lay, check }) => {
    const [A, tau, x] = [
      random.matrix(m, k),
      random.matrix(Math.max(0, k - 1), 1),
      random.matrix(k, 1),
    ];
    check(A.times(tridiagonal(tau, k).times(x)), (y) =>
      kernels.sandwichGemv(alpha, lay(A), lay(tau), lay(x), beta, y),
    );
  });

  property("skmv", ({ m, triangle, random, alpha, beta, lay, check }) => {
    const [A, x] = [random.skew(m), random.matrix(m, 1)];
    const half = lay(masked(A, inside(triangle, 1)));
    check(A.times(x), (y) => kernels.skmv(triangle, alpha, half, lay(x), beta, y));
  });

  property("skr2", ({ m, triangle, random, alpha, lay, check }) => {
    const [x, y] = [random.matrix(m, 1), random.matrix(m, 1)];
    const product = x.times(y.transpose());
    const call = (A) => kernels.skr2(triangle, alpha, lay(x), lay(y), A);
    check(product.plus(product.transpose(), -1), call, inside(triangle, 1), 1);
  });

  property("ger2", ({ m, n, random, alpha, lay, check }) => {
    const [u, v, x, y] = [m, n, m, n].map((length) => random.matrix(length, 1));
    const product = u.times(v.transpose()).plus(x.times(y.transpose()));
    check(product, (A) => kernels.ger2(alpha, lay(u), lay(v), lay(x), lay(y), A), undefined, 1);
  });

  property(
    "trsm",
    ({ m, n, seed, triangle, random, alpha, lay }) => {
      const [side, unitDiagonal] = [seed & 1 ? "left" : "right", Boolean(seed & 2)];
      const A = random.matrix(m, m).map((x, i, j) => {
        if (i === j) return unitDiagonal ? 1 : times(x, 1 / modulus(x));
        return inside(triangle, 1)(i, j) ? times(x, 1 / 16) : 0;
      });
      const B = side === "left" ? random.matrix(m, n) : random.matrix(n, m);
      const laid = lay(B);
      kernels.trsm(triangle, alpha, lay(masked(A, inside(triangle, +unitDiagonal))), laid, {
        side,
        unitDiagonal,
      });
      const X = Plain.of(kernels.Matrix.from(laid));
      const residual = (side === "left" ? A.times(X) : X.times(A)).plus(B, times(-1, alpha));
      expect(residual.largest()).toBeLessThan(4 * (m + 2) * epsilonOf(dtype));
    },
    [
      { m: 150, n: 300 },
      { m: 131, n: 270 },
      { m: 97, n: 1 },
    ],
  );

  property("iamax", ({ m, seed, random, lay }) => {
    const scales = epsilonOf(dtype) > 1e-10 ? [2 ** -120, 1, 2 ** 126] : [2 ** -1000, 1, 2 ** 1022];
    const x = random.matrix(m, 1).map((value) => times(value, scales[seed % 3]));
    const sizes = x.transpose().row(0, dtype).map(modulus);
    expect(kernels.iamax(lay(x))).toBe(sizes.indexOf(Math.max(...sizes)));
    const tied = new Plain(m + 2, 1, (i) =>
      i < m ? 0.5 : isComplex(dtype) && i > m ? { re: 0, im: 1 } : -1,
    );
    expect(kernels.iamax(lay(tied))).toBe(m);
  });

  property("symmetricSwap", ({ m, triangle, random, lay }) => {
    const [A, i, j] = [random.skew(m + 1), random.below(m + 1), random.below(m + 1)];
    const order = Array.from({ length: m + 1 }, (_, index) =>
      index === i ? j : index === j ? i : index,
    );
    const withSevens = (B) => B.map((x, r, c) => (inside(triangle, 1)(r, c) ? x : 7));
    const laid = lay(withSevens(A));
    kernels.symmetricSwap(triangle, laid, i, j);
    expect(withSevens(A.on(order)).distance(kernels.Matrix.from(laid))).toBe(0);
  });
});
