// Gradients, sparse inverses and solves on matrices from physics, against a reference in bigints.
import * as testing from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import {
  factorSparse,
  logPfaffian,
  logPfaffianGradient,
  logPfaffianGradientBatch,
  pfaffianGradient,
  pfaffianGradientBatch,
  SparseSkew,
} from "../src";

const {
  DTYPES,
  denseOf,
  edgesOf,
  inType,
  isSingle,
  modulus,
  Plain,
  productError,
  Random,
  thrownBy,
  times,
} = testing;
const BUILDERS = { ...testing };
const sparse = (model, dtype) => SparseSkew.fromEdges(...edgesOf(model, dtype));
const transposed = (G, factor = 1) => Plain.of(G).map((_, i, j) => times(G.get(j, i), factor));

test.each(testing.HARD_INVERSES)("$builder $args", ({ builder, args, products, ...truth }) => {
  const model = BUILDERS[builder](...args);
  const S = sparse(model);
  const [f, indices] = [factorSparse(S), products.flatMap((product) => product.slice(0, 2))];
  const block = f.inverseOn(indices);
  const inverses = [
    f.inverseOnPattern(),
    { get: (i, j) => block.get(indices.indexOf(i), indices.indexOf(j)) },
  ];
  if (model.order <= 500) inverses.push(logPfaffianGradient(denseOf(model)).transpose());
  for (const M of inverses) {
    for (const [i, j, p] of products)
      expect(Math.abs(S.get(i, j) * M.get(j, i) - p)).toBeLessThan(1e-6 * Math.max(1, Math.abs(p)));
  }
  expect(testing.relativeErrorOf(logPfaffian(S, { accuracy: 1e-9 }), truth)).toBeLessThan(1e-9);
});

/** Single precision has less range, for the entries and for the inverse. */
const FAMILIES = {
  "rough board": (isWide, seed) => testing.roughBoard(6, isWide ? 30 : 10, seed),
  lozenges: (isWide) => testing.lozenges(3, isWide ? 1e-4 : 0.02),
  "spin glass": (isWide, seed) => testing.spinGlass(3, isWide ? 25 : 6, seed),
  "±J glass": (isWide, seed) => testing.plusMinusGlass(3, isWide ? 12 : 5, seed),
  "Aztec diamond": () => testing.aztec(4),
  triangles: (isWide, seed) => testing.triangles(8, isWide ? 1e-30 : 1e-9, seed),
  "one way": (_, seed) => testing.oneWay(24, 0.02, seed),
  "mean field": () => testing.meanField(12, 1e-8),
  gas: (isWide, seed) => testing.gas(20, isWide ? 0.03 : 0.2, seed),
  "Kitaev chain": () => testing.kitaev(24, 1, 0.9),
  "Kitaev chain at Δ = 1": () => testing.kitaev(24, 0.2, 1),
  "long-range chain": () => testing.longRangeKitaev(16, 0.1, -0.9),
};

describe.each(DTYPES)("%s", (dtype) => {
  test.each(Object.keys(FAMILIES))("%s, also renumbered", (family) => {
    const random = new Random(family.length + 100 * DTYPES.indexOf(dtype), dtype);
    const natural = inType(FAMILIES[family](!isSingle(dtype), 1 + random.below(1000)), dtype);
    const numbers = random.permutation(natural.order);
    const [M, all] = [testing.preciseInverse(natural), [...numbers.keys()]];
    const cases = [
      [natural, M, undefined],
      [testing.renumbered(natural, numbers), M.on(all.map((i) => numbers.indexOf(i))), undefined],
      [natural, M, isSingle(dtype) ? 1e-6 : 1e-13],
    ];
    for (const [model, truth, accuracy] of cases) {
      const limit = accuracy ?? (isSingle(dtype) ? 1e-2 : 1e-6);
      const [A, f] = [denseOf(model, dtype), factorSparse(sparse(model, dtype), { accuracy })];
      const [G, block] = [logPfaffianGradient(A, { accuracy }), f.inverseOn(all)];
      for (const found of [transposed(G), block, f.inverseOnPattern()])
        expect(productError(model, found, truth)).toBeLessThan(limit);
      for (const found of [transposed(G), block])
        expect(truth.distance(found)).toBeLessThan(limit * truth.largest());

      // Scaling brings the Pfaffian near 1, where its gradient fits the type.
      const { sign, logAbs } = testing.preciseLogPfaffian(model);
      const shift = Math.round(-logAbs / Math.LN2 / (model.order / 2));
      const rest = Math.exp(logAbs + Math.LN2 * shift * (model.order / 2 - 1));
      const H = pfaffianGradient({ ...A, data: A.data.map((x) => x * 2 ** shift) }, { accuracy });
      const factor = testing.over(1 / rest, sign);
      expect(productError(model, transposed(H, factor), truth)).toBeLessThan(
        limit + 4e-16 * Math.abs(logAbs),
      );

      if (accuracy === undefined) continue;
      const B = random.matrix(model.order, 2);
      const [X, expected] = [f.solve(B.as(dtype)), truth.times(B)];
      expect(expected.distance(X)).toBeLessThan(accuracy * expected.largest());
    }
  });

  test("an exactly singular matrix is SINGULAR, though round-off hides its zero pivot", () => {
    const random = new Random(7, dtype);
    const whole = ({ re, im }) => ({ re: Math.round(30 * re), im: Math.round(30 * im) });
    for (const n of [8, 40]) {
      const product = random
        .matrix(n, n / 2 - 1)
        .map(whole)
        .times(random.matrix(n / 2 - 1, n).map(whole));
      const A = product.plus(product.transpose(), -1);
      const edges = [];
      for (let i = 0; i < n; i++)
        for (let j = 0; j < i; j++) edges.push([i, j, A.get(i, j).re, A.get(i, j).im]);
      const f = factorSparse(sparse({ order: n, edges }, dtype), { accuracy: 1e-3 });
      const calls = [
        () => logPfaffianGradient(A.as(dtype)),
        () => f.inverseOnPattern(),
        () => f.inverseOn([0, 1]),
        () => f.solve(new Float64Array(n).fill(1)),
      ];
      for (const call of calls) expect(thrownBy(call)).toMatchObject({ code: "SINGULAR" });
    }
  });
});

test("the gradient of Pf at a singular matrix is right where its minors cancel", () => {
  // A pair of indices with no edge leaves the Pfaffian of all the others as the one entry.
  const model = testing.triangles(12, 1e-20, 1);
  const G = pfaffianGradient(denseOf({ ...model, order: 38 }));
  const { sign, logAbs } = testing.preciseLogPfaffian(model);
  const expected = Plain.skew(38, (i, j) =>
    i === 37 && j === 36 ? times(sign, -Math.exp(logAbs)) : 0,
  );
  expect(expected.distance(G)).toBeLessThan(1e-6 * expected.largest());
});

test("the far entries of a chain's inverse survive a scaling that would make them underflow", () => {
  const model = testing.kitaev(300, 1.93, 0.999);
  const [A, ends] = [denseOf(model), [0, 299, 300, 599]];
  // The inverse of a tridiagonal Toeplitz matrix has the corner (−c)ⁿ⁻¹ / det.
  const corner = Math.exp(299 * Math.log(1.999) - logPfaffian(A, { accuracy: 1e-12 }).logAbs);
  for (const M of [
    Plain.of(logPfaffianGradient(A)).on(ends),
    Plain.of(factorSparse(sparse(model)).inverseOn(ends)),
  ])
    expect(M.largest() / corner).toBeCloseTo(1, 6);
});

test("a long one-way chain has its probabilities, though its inverse overflows", () => {
  const model = testing.kitaev(5000, 0.2, 1);
  const M = factorSparse(sparse(model)).inverseOnPattern();
  const errors = model.edges.map(([i, j, w]) =>
    Math.abs(w * M.get(j, i) - (j === i + 5000 ? 1 : 0)),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-6);
});

test.each(["float64", "complex128"])(
  "%s: a long chain that no balancing tames keeps its probabilities",
  (dtype) => {
    const links = { [-2]: 0.8, [-1]: 1.5, 0: 0.3, 1: 0.2, 2: 0.02 };
    // Its inverse grows by a fraction of a bit for each site.
    const long = inType(testing.chain(8000, links), dtype);
    const [M, S] = [factorSparse(sparse(long, dtype)).inverseOnPattern(), sparse(long, dtype)];
    // Pf is linear in an entry, so doubling one multiplies it by 1 + p.
    const base = logPfaffian(S, { accuracy: 1e-7 });
    for (const k of [0, long.edges.length >> 1]) {
      const [i, j, re, im = 0] = long.edges[k];
      const doubled = logPfaffian(
        sparse({ ...long, edges: [...long.edges, long.edges[k]] }, dtype),
      );
      const ratio = times(
        testing.over(doubled.sign, base.sign),
        Math.exp(doubled.logAbs - base.logAbs),
      );
      expect(
        modulus(testing.minus(ratio, testing.plus(1, times({ re, im }, M.get(j, i))))),
      ).toBeLessThan(1e-6);
    }
  },
);

test("noise does not confirm a large matrix whose digits cancel", () => {
  const knot = testing.triangles(4, 1e-200, 1);
  const pairs = Array.from({ length: 1000 }, (_, k) => [12 + 2 * k, 13 + 2 * k, 1]);
  const M = factorSparse(
    sparse({ order: 2012, edges: [...knot.edges, ...pairs] }),
  ).inverseOnPattern();
  expect(productError(knot, M, testing.preciseInverse(knot))).toBeLessThan(1e-6);
});

test("batches of gradients climb too, and take accuracy", () => {
  const model = testing.triangles(4, 1e-30, 1);
  const [A, truth] = [denseOf(model), testing.preciseInverse(model)];
  const { sign, logAbs } = testing.preciseLogPfaffian(model);
  for (const [compute, factor] of [
    [logPfaffianGradientBatch, 1],
    [pfaffianGradientBatch, testing.over(Math.exp(-logAbs), sign)],
  ]) {
    const { data } = compute([A, A], { accuracy: 1e-12 });
    const G = new Plain(12, 12, (i, j) => data[144 + 12 * i + j]);
    expect(productError(model, transposed(G, factor), truth)).toBeLessThan(1e-12);
  }
});

test("a block of the inverse takes any list, and agrees with solves on a large lattice", () => {
  const random = new Random(5);
  const model = testing.grid([60, 60], false, () => random.uniform() + 0.5);
  const f = factorSparse(sparse(model));
  const indices = [7, 7, ...random.permutation(3600).slice(0, 40)];
  const X = f.solve(new Plain(3600, 42, (i, c) => +(i === indices[c])).as("float64"));
  const expected = new Plain(42, 42, (a, b) => X.get(indices[a], b));
  expect(expected.distance(f.inverseOn(indices))).toBeLessThan(1e-8 * expected.largest());
  expect(f.inverseOn([]).shape).toEqual([0, 0]);
  for (const bad of [
    [0, 3600],
    [0, 0.5],
    [0, "1"],
  ])
    expect(thrownBy(() => f.inverseOn(bad))).toMatchObject({ code: "SHAPE", index: 1 });
  expect(thrownBy(() => f.inverseOn(3))).toMatchObject({ code: "SHAPE" });
});

test("refactor keeps the accuracy, and no result depends on the calls before it", () => {
  const [first, second] = [1, 2].map((seed) => testing.plusMinusGlass(4, 9, seed));
  const make = () => factorSparse(sparse(first), { accuracy: 1e-13 }).refactor(sparse(second));
  const [f, truth, b] = [make(), testing.preciseInverse(second), new Float64Array(64).fill(1)];
  expect(productError(second, f.inverseOnPattern(), truth)).toBeLessThan(1e-13);
  expect(testing.relativeErrorOf(f.logPfaffian(), testing.preciseLogPfaffian(second))).toBeLessThan(
    1e-13,
  );
  expect([f.inverseOn([1, 60]).toRows(), f.solve(b)]).toEqual([
    make().inverseOn([1, 60]).toRows(),
    make().solve(b),
  ]);
  expect(f.solve(new Float64Array(64)).map(modulus)).toEqual(Array(64).fill(0));
});

test("an option that is not known is refused", () => {
  const model = testing.board(2);
  const [A, S] = [denseOf(model), sparse(model)];
  const f = factorSparse(S);
  const calls = [
    () => factorSparse(S, { acuracy: 1e-9 }),
    () => factorSparse(S, { estimate: true }),
    () => factorSparse(S, { accuracy: 2 }),
    () => factorSparse(S, 1e-9),
    () => logPfaffianGradient(A, { estimate: true }),
    () => pfaffianGradient(A, { accuracy: 0 }),
    () => pfaffianGradientBatch([], { accuracy: 0 }),
    () => f.refactor(S, { accuracy: 1e-9 }),
    () => f.solve([1, 1, 1, 1], { accuracy: 1e-9 }),
    () => f.inverseOnPattern({ accuracy: 1e-9 }),
    () => f.inverseOn([0], { accuracy: 1e-9 }),
  ];
  for (const call of calls) expect(thrownBy(call)).toMatchObject({ code: "BAD_OPTION" });
});

test("the index or key that a callback gets is not taken for options", () => {
  const model = testing.board(2);
  const [S, b] = [sparse(model), [1, 2, 3, 4]];
  const f = factorSparse(S);
  const all = [...[S, S].map(factorSparse), factorSparse(S, "key"), ...[S, S].map(f.refactor, f)];
  for (const each of all) expect([b, b].map(each.solve, each)).toEqual([f.solve(b), f.solve(b)]);
});
