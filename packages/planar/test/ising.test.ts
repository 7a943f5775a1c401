import { Random, thrownBy } from "@ltlt/testing";
import { expect, test } from "vitest";
import { IsingModel } from "../src/index";
import { graphOf, grid, randomPlanar, range, shuffle } from "./graphs";
import { allSpins, ensembleOf, expectDistribution, expectNear } from "./reference";

const DISORDERS = {
  "±J": (random) => 2 * random.below(2) - 1,
  diluted: (random) => random.below(3) - 1,
  uniform: (random) => random.value(),
  ferromagnet: () => 1,
  antiferromagnet: () => -1,
};

test.each([0.01, 0.7, 5, 30, 110])("random graphs agree with enumeration at β = %d", (beta) => {
  const random = new Random(Math.ceil(beta * 100));
  for (const n of range(11)) {
    for (const disorder of Object.values(DISORDERS)) {
      const plan = randomPlanar(n, random);
      const couplings = plan.edges.map(() => beta * disorder(random));
      const model = new IsingModel(graphOf(plan), couplings);
      const { logZ, mean, chances } = ensembleOf(allSpins(plan, couplings));
      expectNear([model.logPartition()], [logZ]);
      expectNear(
        model.bondCorrelations(),
        couplings.map((_, k) => mean(({ values }) => values[k])),
      );
      const pairs = range(Math.min(n, 3)).map(() => [random.below(n), random.below(n)]);
      expectNear(
        pairs.map((pair) => model.correlation(...pair)),
        pairs.map(([i, j]) => mean(({ spins }) => spins[i] * spins[j])),
      );
      expect(chances.get(model.sample(() => random.uniform()).join())).toBeGreaterThan(1e-9);
    }
  }
});

test.each([
  ["uniform", 0.8, 0.4],
  ["±J", 0.5, 1],
  ["antiferromagnet", 30, 1],
])("samples pass a χ² test: %s at β = %d", (name, beta, kept) => {
  const random = new Random(5);
  const plan = randomPlanar(7, random, kept);
  const couplings = plan.edges.map(() => beta * DISORDERS[name](random));
  const model = new IsingModel(graphOf(plan), couplings);
  const { chances } = ensembleOf(allSpins(plan, couplings));
  expectDistribution(() => model.sample(() => random.uniform()), chances, beta > 1 ? 300 : 2500);
});

/** ln Z of grid(width, height), by adding one spin at a time. All terms are positive. */
function byTransfer(width, height, coupling) {
  const logSum = (a, b) => Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
  let logs = range(2 ** width).map(() => -width * Math.LN2);
  for (const v of range(width * height)) {
    const [x, before] = [v % width, logs];
    const [left, up] = [x > 0 ? coupling(v - 1, v) : 0, v >= width ? coupling(v - width, v) : 0];
    logs = before.map((same, row) => {
      const isLikeLeft = ((row >> x) & 1) === ((row >> (x - 1)) & 1);
      return logSum(same + up, before[row ^ (1 << x)] - up) + (isLikeLeft ? left : -left);
    });
  }
  return logs.reduce(logSum);
}

test.each([
  ["±J", 1],
  ["±J", 30],
  ["uniform", 30],
])("a 9×12 glass agrees with the transfer matrix: %s at β = %d", (name, beta) => {
  const [plan, random] = [grid(9, 12), new Random(beta)];
  const bonds = new Map(plan.edges.map((edge) => [edge.join(), beta * DISORDERS[name](random)]));
  const logZ = (flipped) =>
    byTransfer(9, 12, (...edge) => bonds.get(edge.join()) + (edge.join() === flipped ? 1 : 0));
  const [model, expected] = [new IsingModel(graphOf(plan), [...bonds.values()]), logZ()];
  expectNear([model.logPartition()], [expected]);
  // One more unit of coupling multiplies Z by cosh 1 + ⟨s·s′⟩·sinh 1.
  const correlations = model.bondCorrelations();
  for (const k of [0, 50, 101, 150]) {
    const truth = (Math.exp(logZ(plan.edges[k].join()) - expected) - Math.cosh(1)) / Math.sinh(1);
    expectNear([correlations[k], model.correlation(...plan.edges[k])], [truth, truth]);
  }
});

test("a ring has the closed form of the one-dimensional model", () => {
  const [n, K] = [2000, 3];
  const t = Math.tanh(K);
  const ring = { n, edges: range(n).map((v) => [v, (v + 1) % n]) };
  const model = new IsingModel(
    graphOf(ring),
    ring.edges.map(() => K),
  );
  expectNear(
    [model.logPartition(), model.correlation(0, 300)],
    [
      n * Math.log(2 * Math.cosh(K)) + Math.log1p(t ** n),
      (t ** 300 + t ** (n - 300)) / (1 + t ** n),
    ],
  );
});

test("the largest coupling, on a frustrated triangle", () => {
  const graph = graphOf(
    shuffle(
      {
        n: 3,
        edges: [
          [0, 1],
          [1, 2],
          [2, 0],
        ],
      },
      new Random(1),
    ),
  );
  const model = new IsingModel(graph, [-350, -350, -350]);
  expectNear(
    [model.logPartition(), model.correlation(0, 2), ...model.bondCorrelations()],
    [350 + Math.log(6), ...range(4).map(() => -1 / 3)],
  );
  expect(new Set(model.sample()).size).toBe(2);
  expect(thrownBy(() => new IsingModel(graph, [0, 351, 0]))).toMatchObject({
    code: "TOO_LARGE",
    index: 1,
  });
});

test("bad input is refused with its place", () => {
  const graph = graphOf(grid(3, 1));
  for (const [call, expected] of [
    [() => new IsingModel(graph), { code: "SHAPE" }],
    [() => new IsingModel(graph, [1, -Infinity]), { code: "NOT_FINITE", index: 1 }],
    [() => new IsingModel(graph, [1, 1]).correlation(0, 3), { code: "SHAPE" }],
    [() => new IsingModel(graph, [1, 1]).sample(() => Number.NaN), { code: "BAD_OPTION" }],
  ])
    expect(thrownBy(call)).toMatchObject(expected);
});
