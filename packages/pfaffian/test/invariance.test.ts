// Scaling by powers of two and renumbering change a Pfaffian in a known way, and must not change how right it is.
import {
  aztec,
  bandOf,
  DTYPES,
  denseOf,
  edgesOf,
  epsilonOf,
  inType,
  isSingle,
  meanField,
  oneWay,
  preciseLogPfaffian,
  Random,
  relativeErrorOf,
  renumbered,
  shuffled,
  signOfPermutation,
  times,
  triangles,
} from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import {
  logPfaffian,
  logPfaffianBand,
  logPfaffianBatch,
  logPfaffianMinors,
  SparseSkew,
} from "../src";

const fromArrays = ({ sign, logAbs, relativeError }) => ({
  sign: { re: sign[0], im: sign[1] ?? 0 },
  logAbs: logAbs[0],
  relativeError: relativeError?.[0],
});

const WAYS = {
  dense: (model, dtype, options) => logPfaffian(denseOf(model, dtype), options),
  sparse: (model, dtype, options) =>
    logPfaffian(SparseSkew.fromEdges(...edgesOf(model, dtype)), options),
  band: (model, dtype, options) => logPfaffianBand(bandOf(model, dtype), options),
  batch: (model, dtype, options) =>
    fromArrays(
      logPfaffianBatch({ ...denseOf(model, dtype), shape: [1, model.order, model.order] }, options),
    ),
  minor: (model, dtype, options) =>
    fromArrays(logPfaffianMinors(denseOf(model, dtype), [[...Array(model.order).keys()]], options)),
};

const isCrossing = (i, j) => i % 2 === 0 && j % 2 === 1;
/** Which entries i < j are there. Each has the pairs (2k, 2k + 1), and so a term. */
const PATTERNS = {
  triangular: (i, j) => isCrossing(i, j),
  "block triangular": (i, j) => isCrossing(i, j) || i >> 2 === j >> 2,
  "even rows full": (i) => i % 2 === 0,
  bipartite: (i, j) => (i + j) % 2 === 1,
  banded: (i, j) => j - i < 5,
  full: () => true,
};

describe.each(DTYPES)("%s", (dtype) => {
  test.each(Object.keys(PATTERNS))("a %s pattern, scaled and renumbered", (pattern) => {
    const random = new Random(pattern.length + 100 * DTYPES.indexOf(dtype));
    for (const n of [10, pattern.includes("triangular") ? 72 : 34]) {
      // Entries of one size and sign make the inverse of a triangle grow fastest.
      const spread = [0.02, 2][random.below(4) === 0 ? 1 : 0];
      const edges = [];
      for (let j = 0; j < n; j++) {
        for (let i = 0; i < j; i++)
          if (PATTERNS[pattern](i, j))
            edges.push([i, j, (j === i + 1 ? 1 : -1) * (1 - spread * random.uniform())]);
      }
      const model = inType({ order: n, edges }, dtype);
      const truth = preciseLogPfaffian(model);
      const errors = [0, 0, 3, isSingle(dtype) ? 20 : 200].flatMap((reach, trial) => {
        const d = Array.from({ length: n }, () => random.below(2 * reach + 1) - reach);
        const numbers = trial === 0 ? [...d.keys()] : random.permutation(n);
        const scaled = model.edges.map(([i, j, ...w]) => [
          i,
          j,
          ...w.map((x) => x * 2 ** (d[i] + d[j])),
        ]);
        const expected = {
          sign: times(truth.sign, signOfPermutation(numbers)),
          logAbs: truth.logAbs + Math.LN2 * d.reduce((sum, x) => sum + x),
        };
        return Object.entries(WAYS).map(([way, compute]) => {
          const changed = renumbered({ order: n, edges: scaled }, numbers);
          const result = compute(changed, dtype, { estimate: true });
          expect(compute(changed, dtype, {}).logAbs, way).toBe(result.logAbs);
          // The expected logarithm is a rounded sum.
          const error =
            relativeErrorOf(result, expected) -
            4e-16 * (Math.abs(expected.logAbs) + Math.abs(truth.logAbs));
          expect(error, way).toBeLessThanOrEqual(result.relativeError);
          return error;
        });
      });
      // The first rung takes a condition of up to 2¹⁴ as it is, or 2⁹ in single precision.
      const taken = epsilonOf(dtype) * (isSingle(dtype) ? 2 ** 9 : 2 ** 14) * n;
      expect(Math.max(...errors)).toBeLessThan(Math.max(taken, 1e4 * Math.min(...errors)));
    }
  });
});

test.each([1, 50])("one-way hopping with seed %i is the product of its on-site terms", (seed) => {
  for (const dtype of ["float64", "float32"]) {
    const model = inType(oneWay(64, 0.02, seed), dtype);
    const logAbs = model.edges.reduce((sum, [i, j, w]) => sum + (j === i + 1 ? Math.log(w) : 0), 0);
    for (const [way, compute] of Object.entries(WAYS))
      expect(relativeErrorOf(compute(model, dtype, {}), { sign: 1, logAbs }), way).toBeLessThan(
        1e-13,
      );
  }
});

// det(I + c·sign(j − i)) = ((1 + c)ⁿ + (1 − c)ⁿ)/2, whose series starts like this.
const meanFieldTruth = (sites, c) => ({ sign: 1, logAbs: (sites * (sites - 1) * c * c) / 2 });

test("round-off of one sign stays within a band's estimate, and its accuracy", () => {
  const [band, truth] = [bandOf(meanField(200, 1e-8)), meanFieldTruth(200, 1e-8)];
  const result = logPfaffianBand(band, { estimate: true });
  expect(relativeErrorOf(result, truth)).toBeLessThan(result.relativeError);
  expect(relativeErrorOf(logPfaffianBand(band, { accuracy: 1e-12 }), truth)).toBeLessThan(1e-12);
});

test("round-off of one sign stays within a large dense estimate", () => {
  const [n, c] = [3000, 2.1e-9];
  const data = new Float64Array(n * n);
  for (let i = 0; i < n; i += 2)
    for (let j = 1; j < n; j += 2) data[i * n + j] = j === i + 1 ? 1 : Math.sign(j - i) * c;
  for (let i = 0; i < n; i += 2) for (let j = 1; j < n; j += 2) data[j * n + i] = -data[i * n + j];
  const result = logPfaffian({ data, shape: [n, n] }, { estimate: true });
  expect(relativeErrorOf(result, meanFieldTruth(n / 2, c))).toBeLessThan(result.relativeError);
});

test("an estimate does not change a sparse result", () => {
  const S = SparseSkew.fromEdges(...edgesOf(aztec(70)));
  expect(logPfaffian(S, { estimate: true })).toMatchObject(logPfaffian(S));
});

test.each([1e-30, 1e-200, 1e-300])("triangles that hang together by bonds of %d", (weak) => {
  const model = triangles(8, weak, 1);
  const truth = preciseLogPfaffian(model);
  for (const [way, compute] of Object.entries(WAYS))
    expect(
      relativeErrorOf(compute(model, "float64", { accuracy: 1e-11 }), truth),
      way,
    ).toBeLessThan(1e-11);
});

test.each([1e-30, 1e-200])(
  "dense triangles with bonds of %d need no options, in any numbering",
  (weak) => {
    const model = shuffled(triangles(14, weak, 2), new Random(1));
    expect(relativeErrorOf(logPfaffian(denseOf(model)), preciseLogPfaffian(model))).toBeLessThan(
      1e-9,
    );
  },
);

test("entries that grow past the first plane get room", () => {
  // Wilkinson's matrix, on which partial pivoting doubles the last column in each step; its determinant is 2ⁿ⁻¹.
  const [n, edges] = [70, []];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++)
      if (j <= i || j === n - 1) edges.push([2 * j, 2 * i + 1, j < i && j < n - 1 ? -1 : 1]);
  }
  const result = logPfaffian(denseOf({ order: 2 * n, edges }), { accuracy: 1e-15 });
  expect(relativeErrorOf(result, { sign: 1, logAbs: (n - 1) * Math.LN2 })).toBeLessThan(2e-14);
});

test.each(["float64", "complex128"])("%s: a chain that takes thousands of bits", (dtype) => {
  // Strong triangles in a row, whose one matching takes every other weak link.
  const [count, edges] = [6, []];
  for (let k = 0; k < 3 * count; k += 3) {
    edges.push([k, k + 1, 2 ** 1000], [k + 1, k + 2, 3 * 2 ** 1000], [k, k + 2, 5 * 2 ** 1000]);
    if (k > 0) edges.push([k - 1, k, 2 ** -1000]);
  }
  const model = inType({ order: 3 * count, edges }, dtype);
  const result = WAYS.sparse(model, dtype, { accuracy: 1e-11 });
  expect(relativeErrorOf(result, preciseLogPfaffian(model))).toBeLessThan(1e-11);
});

test.each([2 ** -80, 2 ** -400, 2 ** -1010])(
  "a weak link of %d does not hide from the estimate, in any numbering",
  (weak) => {
    // Entries of 1 cancel exactly, in the estimate's corners too.
    const triangle = (k) => [
      [k, k + 1, 1],
      [k + 1, k + 2, 1],
      [k, k + 2, 1],
    ];
    const natural = { order: 6, edges: [...triangle(0), ...triangle(3), [2, 3, weak]] };
    const random = new Random(1);
    for (let trial = 0; trial < 40; trial++) {
      const numbers = random.permutation(6);
      const [model, truth] = [
        renumbered(natural, numbers),
        { sign: signOfPermutation(numbers), logAbs: Math.log(weak) },
      ];
      for (const [way, compute] of Object.entries(WAYS)) {
        for (const options of [{}, { accuracy: 1e-9 }])
          expect(relativeErrorOf(compute(model, "float64", options), truth), way).toBeLessThan(
            1e-9,
          );
      }
    }
  },
);
