import { CASES, DTYPES, epsilonOf, LAYOUTS, layOut, Plain, Random, thrownBy } from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { ALGORITHMS, configure, ltlt } from "../src";
import { expectFactors, hardMatrices, PIVOTED, product, tameFactors } from "./support";

describe.each(DTYPES)("%s", (dtype) => {
  test("the default algorithm, and fused-2a, at every order to 70 and around each edge", () => {
    const edges = dtype === "float64" ? [95, 96, 97, 128, 129, 130, 160, 161, 258] : [130, 161];
    for (const n of [...Array(71).keys(), ...edges]) {
      const A = new Random(n, dtype).skew(n);
      expectFactors(A, ltlt(layOut(A, dtype, LAYOUTS[n % LAYOUTS.length])));
      expectFactors(A, ltlt(A.as(dtype), { algorithm: "fused-2a", blockSize: 16 }));
    }
  });

  test.each(PIVOTED)("%s, pivoted, on hard matrices with any block size", (algorithm) => {
    for (const n of [12, 27]) {
      for (const A of Object.values(hardMatrices(dtype, n, n))) {
        for (const blockSize of [1, 2, 3, 8, n - 1, n + 5]) {
          expectFactors(A, ltlt(A.as(dtype), { algorithm, blockSize }));
        }
      }
    }
  });

  test.each(ALGORITHMS)("%s, unpivoted, finds the one L and T with any panel", (algorithm) => {
    for (const n of [2, 3, 4, 5, 14, 21]) {
      const { A, L, T } = tameFactors(dtype, n, n);
      for (const panel of ["left", "right", "two-step"]) {
        for (const blockSize of [1, 2, 3, 4, 7, n + 1]) {
          const f = ltlt(A.as(dtype), { algorithm, pivot: false, panel, blockSize });
          expect(L.distance(f.L)).toBeLessThan(4 * n * epsilonOf(dtype));
          expect(T.distance(f.T)).toBeLessThan(4 * n * epsilonOf(dtype));
          expect(f.pivots.every((pivot) => pivot === 0)).toBe(true);
        }
      }
    }
  });

  test.each(ALGORITHMS)("%s, unpivoted, passes over columns that are already zero", (algorithm) => {
    const matrices = hardMatrices(dtype, 17, 3);
    for (const A of [matrices["block diagonal"], matrices.zero, matrices.tiny]) {
      expectFactors(A, ltlt(A.as(dtype), { algorithm, pivot: false, blockSize: 4 }), false);
    }
  });

  test.each(ALGORITHMS)("%s takes a first column of L", (algorithm) => {
    const random = new Random(5, dtype);
    const [A, column] = [random.skew(10), random.matrix(1, 10)];
    column.set(0, 0, 1);
    const pivot = algorithm !== "blocked-left";
    const f = ltlt(A.as(dtype), {
      algorithm,
      pivot,
      blockSize: 3,
      firstColumn: column.row(0, dtype),
    });
    expectFactors(A, f, false);
    const expected = new Plain(10, 1, (i) => column.get(0, f.permutation[i]));
    expect(expected.distance(f.L.view([0, 10], [0, 1]))).toBe(0);
  });

  test("reads one triangle, in any layout, in place or not", () => {
    const A = new Random(6, dtype).skew(37);
    const { L, T } = ltlt(A.as(dtype));
    for (const layout of LAYOUTS) {
      for (const triangle of [undefined, "lower", "upper"]) {
        for (const overwrite of [false, true]) {
          const isRead = (i, j) => !triangle || (triangle === "lower" ? i > j : i < j);
          const input = layOut(
            A.map((x, i, j) => (isRead(i, j) ? x : Number.NaN)),
            dtype,
            layout,
          );
          const before = input.data.slice();
          const f = ltlt(input, { triangle, overwrite });
          expect([Plain.of(L).distance(f.L), Plain.of(T).distance(f.T)]).toEqual([0, 0]);
          if (!overwrite)
            expect(Buffer.from(input.data.buffer).equals(Buffer.from(before.buffer))).toBe(true);
        }
      }
    }
  });
});

test.each([511, 513, 1700])("order %i, past the cache blocks, applied to a vector", (n) => {
  const random = new Random(n);
  const [A, x] = [random.skew(n), random.matrix(n, 1)];
  const f = ltlt(A.as("float64"));
  const L = Plain.of(f.L);
  const Ax = L.times(Plain.of(f.T).times(x.transpose().times(L).transpose()));
  expect(L.largest()).toBe(1);
  expect(A.on(f.permutation).times(x).distance(Ax)).toBeLessThan(
    4 * n * 2 ** -52 * Math.sqrt(n) * A.largest(),
  );
});

test("the pivot vector replays to the permutation", () => {
  const f = ltlt(new Random(7).skew(20).as("float64"));
  const order = [...Array(20).keys()];
  for (const [k, pivot] of f.pivots.entries())
    [order[k], order[k + pivot]] = [order[k + pivot], order[k]];
  expect(f.pivots[0]).toBe(0);
  expect(order).toEqual(f.permutation);
  expect(order).not.toEqual([...Array(20).keys()]);
});

test("no algorithm is an alias: each rounds in its own way", () => {
  const A = new Random(8).skew(40).as("float64");
  const results = ALGORITHMS.map((algorithm) =>
    ltlt(A, { algorithm, pivot: false, blockSize: 6 }).tau.data.join(),
  );
  expect(new Set(results).size).toBe(ALGORITHMS.length);
});

describe("errors", () => {
  test.each(CASES.filter(({ error }) => error))("$name", ({ rows, error }) => {
    expect(thrownBy(() => ltlt(rows))).toMatchObject({ code: error });
  });

  test.each(ALGORITHMS)("%s names the column of a breakdown", (algorithm) => {
    const T = Plain.skew(8, (i, j) => (i === j + 1 && j !== 3 ? 1 : 0));
    T.setSkew(6, 3, 2);
    const A = product(Plain.identity(8), T).as("float64");
    const error = thrownBy(() => ltlt(A, { algorithm, pivot: false, blockSize: 2 }));
    expect(error).toMatchObject({ code: "BREAKDOWN", column: 3 });
  });

  test("overflow is never silent", () => {
    const A = Plain.skew(4, (i, j) => (j === 0 && i === 1 ? 1e-300 : 1e300));
    expect(thrownBy(() => ltlt(A.as("float64"), { pivot: false }))).toMatchObject({
      code: "BREAKDOWN",
      column: 0,
    });
    const random = new Random(1);
    const huge = Plain.skew(12, () => (-1) ** random.below(2) * 1.7e308);
    expect(thrownBy(() => ltlt(huge.as("float64")))).toMatchObject({ code: "NOT_FINITE" });
  });

  test.each([
    [{ algorithm: "blocked-left" }, /cannot pivot/],
    [{ panel: "right" }, /cannot pivot/],
    [{ algorithm: "fast" }, /fused-2a/],
    [{ blockSize: 0 }, /positive integer/],
    [{ blocksize: 8 }, /unknown option/],
    [{ firstColumn: [2, 0] }, /unit diagonal/],
  ])("%o", (options, message) => {
    const error = thrownBy(() =>
      ltlt(
        [
          [0, 1],
          [-1, 0],
        ],
        options,
      ),
    );
    expect(error).toMatchObject({ code: "BAD_OPTION", message: expect.stringMatching(message) });
  });

  test("an observer cannot change the back end under a running call", () => {
    const onIteration = () => configure({ backend: "wasm" });
    expect(
      thrownBy(() =>
        ltlt(
          [
            [0, 1],
            [-1, 0],
          ],
          { onIteration },
        ),
      ),
    ).toMatchObject({ code: "BAD_STATE" });
  });
});

test.each(ALGORITHMS)("%s, unpivoted: growth that leaves no digit is a BREAKDOWN", (algorithm) => {
  const options = { algorithm, pivot: false, blockSize: 2 };
  const withPivot = (A, pivot) => A.map((x, i, j) => (i + j === 1 ? (j - i) * pivot : x));
  for (const n of [4, 6, 12]) {
    const A = new Random(n).skew(n);
    for (const [dtype, pivot] of [
      ["float64", 1e-17],
      ["float32", 1e-9],
    ]) {
      expect(thrownBy(() => ltlt(withPivot(A, pivot).as(dtype), options))).toMatchObject({
        code: "BREAKDOWN",
        column: 0,
      });
    }
    const mild = withPivot(A, 1e-6);
    expect(mild.distance(ltlt(mild.as("float64"), options).reconstruct())).toBeLessThan(1e-6);
    // A small pivot that comes from scaling alone makes nothing grow.
    const scaled = A.map((x, i, j) => (i === 1 || j === 1 ? x.re * 1e-17 : x));
    expect(scaled.distance(ltlt(scaled.as("float64"), options).reconstruct())).toBeLessThan(1e-10);
  }
});
