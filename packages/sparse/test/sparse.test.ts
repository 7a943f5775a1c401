import {
  aztec,
  board,
  DTYPES,
  denseOf,
  edgesOf,
  epsilonOf,
  fluxLattice,
  gas,
  grid,
  inType,
  isSingle,
  kitaev,
  logDistance,
  logPfaffianBySchur,
  minus,
  modulus,
  Plain,
  preciseLogPfaffian,
  Random,
  relativeErrorOf,
  renumbered,
  shuffled,
  signOfPermutation,
  spinGlass,
  thrownBy,
} from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { factorSparse, Matrix, SparseSkew } from "../src";
import { analyse } from "../src/internal";

const sparse = (model, dtype) => SparseSkew.fromEdges(...edgesOf(model, dtype));
const plain = (model, dtype) => Plain.of(Matrix.from(denseOf(model, dtype)));
const ZERO = Number.NEGATIVE_INFINITY;

/** A perfect matching, `extra` more edges for each index, and some rows that are full. */
function randomGraph(random, order, extra, hubs = 0) {
  const weights = new Map();
  const join = (i, j) =>
    i > j && weights.set(i * order + j, (random.below(2) - 0.5) * (0.5 + 3 * random.uniform()));
  for (let i = 0; i < order; i += 2) join(i + 1, i);
  for (let k = 0; k < 2 * extra * order; k++) join(random.below(order), random.below(order));
  for (let hub = 0; hub < hubs; hub++) for (let i = 0; i < order; i++) join(i, hub);
  return { order, edges: [...weights].map(([at, w]) => [Math.floor(at / order), at % order, w]) };
}

describe.each(DTYPES)("%s", (dtype) => {
  const random = new Random(1, dtype);
  const models = [
    ...Array.from({ length: 24 }, (_, k) =>
      randomGraph(random, 2 + 2 * random.below(50), [0.3, 1, 2, 5][k % 4]),
    ),
    randomGraph(random, 300, 3),
    randomGraph(random, 200, 0.6, 3),
    grid([14, 12], true, () => 0.5 + random.uniform()),
    grid([6, 6, 6], false, () => random.uniform() - 0.5),
  ].map((model) => shuffled(inType(model, dtype), random));

  test("the Pfaffian, a solve and the inverse's entries agree with their definitions", () => {
    for (const model of models) {
      const [A, f, n] = [plain(model, dtype), factorSparse(sparse(model, dtype)), model.order];
      const result = f.logPfaffian({ estimate: true });
      const M = Plain.of(f.solve(Plain.identity(n).as(dtype)));
      const bound = 100 * n * epsilonOf(dtype) * (1 + M.largest());
      expect(logDistance(result, logPfaffianBySchur(A))).toBeLessThan(bound);
      expect(f.logPfaffian().logAbs).toBe(result.logAbs);
      expect(A.times(M).distance(Plain.identity(n))).toBeLessThan(bound);
      const selected = f.inverseOnPattern();
      const errors = model.edges.flatMap(([i, j]) => [
        minus(selected.get(i, j), M.get(i, j)),
        minus(selected.get(j, i), M.get(j, i)),
      ]);
      expect(Math.max(...errors.map(modulus))).toBeLessThan(bound * M.largest());
    }
  });

  test("ill-conditioned models have the range, the estimate and the accuracy of dense ones", () => {
    const hard = [
      kitaev(300, 0.2, 0.9),
      kitaev(64, 0.3, 1),
      aztec(9),
      spinGlass(6, 20, 1),
      gas(22, 0.01, 863),
      gas(60, 0.02, 5),
    ];
    for (const [k, natural] of hard.entries()) {
      const model = shuffled(inType(natural, dtype), random);
      const [f, truth] = [factorSparse(sparse(model, dtype)), preciseLogPfaffian(model)];
      const result = f.logPfaffian({ estimate: true });
      expect(relativeErrorOf(result, truth)).toBeLessThanOrEqual(result.relativeError);
      if (k < 3)
        expect(relativeErrorOf(f.logPfaffian(), truth)).toBeLessThan(isSingle(dtype) ? 1e-2 : 1e-8);
      expect(relativeErrorOf(f.logPfaffian({ accuracy: 1e-11 }), truth)).toBeLessThan(1e-11);
    }
  });

  test("a badly scaled matrix solves and inverts, at a zero of its pattern too", () => {
    const { order, edges } = inType(board(6), dtype);
    const scale = (i) => 2 ** ((isSingle(dtype) ? 5 : 40) * ((i % 7) - 3));
    const graded = edges.map(([i, j, ...w]) => [i, j, ...w.map((x) => x * scale(i) * scale(j))]);
    const M = Plain.of(
      factorSparse(sparse({ order, edges }, dtype)).solve(Plain.identity(order).as(dtype)),
    );
    const f = factorSparse(sparse({ order, edges: [...graded, [0, 29, 0]] }, dtype));
    const unscaled = (inverse) => (i, j) =>
      new Plain(1, 1, () => inverse.get(i, j))
        .times(new Plain(1, 1, () => scale(i) * scale(j)))
        .get(0, 0);
    for (const entry of [f.inverseOnPattern(), f.solve(Plain.identity(order).as(dtype))].map(
      unscaled,
    )) {
      for (const [i, j] of [...edges, [0, 29]])
        expect(modulus(minus(entry(i, j), M.get(i, j)))).toBeLessThan(100 * epsilonOf(dtype));
    }
  });
});

test.each([
  [16, 2],
  [200, 2],
  [12, 3],
])("the lattice of side %i in %i dimensions, also renumbered", (side, dimensions) => {
  const model = fluxLattice(side, dimensions);
  const numbers = new Random(side).permutation(model.order);
  const [natural, mixed] = [model, renumbered(model, numbers)].map((each) =>
    factorSparse(sparse(each)),
  );
  expect(Math.abs(natural.logPfaffian().logAbs - model.logAbs)).toBeLessThan(1e-9);
  const { sign } = natural.logPfaffian();
  expect(
    logDistance(mixed.logPfaffian(), {
      sign: sign * signOfPermutation(numbers),
      logAbs: model.logAbs,
    }),
  ).toBeLessThan(1e-9);
  // A·A⁻¹ has a unit diagonal: the probabilities of the dominoes on a square add up to 1.
  const [inverse, sums] = [natural.inverseOnPattern(), new Float64Array(model.order)];
  for (const [i, j, w] of model.edges) for (const end of [i, j]) sums[end] += w * inverse.get(j, i);
  expect(sums.every((sum) => Math.abs(sum - 1) < 1e-10)).toBe(true);
});

test("the ordering keeps a ring, a tree and a lattice with dense rows sparse", () => {
  const n = 2 ** 14;
  const ring = grid([n], true, () => 1);
  const tree = {
    order: n,
    edges: Array.from({ length: n - 1 }, (_, k) => [k + 1, k % 2 ? 2 * (k >> 2) : k, 1]),
  };
  const lattice = board(128);
  const hubs = {
    order: n,
    edges: [
      ...lattice.edges,
      ...Array.from({ length: 2 * n - 4 }, (_, k) => [k % 2, 2 + (k >> 1), 0.01]),
    ],
  };
  for (const model of [ring, tree, hubs]) {
    const S = sparse(shuffled(model, new Random(2)));
    expect(analyse(S[Symbol.for("ltlt.sparse")]).factorSize).toBeLessThan(100 * n);
  }
  expect(factorSparse(sparse(ring)).logPfaffian()).toEqual({
    sign: 1,
    logAbs: expect.closeTo(Math.LN2, 10),
  });
  expect(factorSparse(sparse(tree)).logPfaffian().logAbs).toBeCloseTo(0, 10);
});

test("singular graphs give 0, and cannot be solved", () => {
  const star = {
    order: 50_000,
    edges: Array.from({ length: 49_999 }, (_, k) => [0, k + 1, 1 + (k % 3)]),
  };
  const triangle = (first) => [0, 1, 2].map((k) => [first + k, first + ((k + 1) % 3), 1 + k]);
  const corners = {
    order: 62,
    edges: board(8)
      .edges.filter(([i, j]) => i > 0 && j < 63)
      .map(([i, j, w]) => [i - 1, j - 1, w]),
  };
  const singular = [
    { order: 3, edges: triangle(0) },
    { order: 4, edges: triangle(0) },
    { order: 6, edges: [...triangle(0), ...triangle(3)] },
    { order: 2, edges: [[0, 1, 0]] },
    corners,
    star,
  ];
  for (const model of singular) {
    const f = factorSparse(sparse(model));
    expect(f.logPfaffian({ estimate: true })).toEqual({ sign: 0, logAbs: ZERO, relativeError: 0 });
    expect(f.logPfaffian().logAbs).toBe(ZERO);
    expect(thrownBy(() => f.inverseOnPattern())).toMatchObject({ code: "SINGULAR" });
    expect(thrownBy(() => f.solve(new Float64Array(model.order)))).toMatchObject({
      code: "SINGULAR",
    });
  }
  const empty = factorSparse(SparseSkew.fromEdges(0, [], [], []));
  expect([empty.logPfaffian(), empty.solve([]), empty.inverseOnPattern().edgeCount]).toEqual([
    { sign: 1, logAbs: 0 },
    [],
    0,
  ]);
});

test("new weights on the same pattern, in another type too", () => {
  const random = new Random(3);
  const [first, second] = [0, 1].map(() => grid([8, 6], true, () => random.below(4)));
  const f = factorSparse(sparse(first));
  const before = f.logPfaffian();
  const complex = inType(second, "complex128");
  const g = f.refactor(sparse(complex, "complex128"));
  expect(
    logDistance(g.logPfaffian(), logPfaffianBySchur(plain(complex, "complex128"))),
  ).toBeLessThan(1e-10);
  expect(f.logPfaffian()).toEqual(before);
  expect(
    thrownBy(() => f.refactor(sparse({ ...first, edges: first.edges.slice(1) }))),
  ).toMatchObject({ code: "SHAPE", row: 0 });
  expect(thrownBy(() => factorSparse([[0]]))).toMatchObject({ code: "SHAPE" });
});
