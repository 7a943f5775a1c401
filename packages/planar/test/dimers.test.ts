import { aztec, Random, thrownBy } from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { DimerModel } from "../src/index";
import { graphOf, grid, hexagon, planOf, randomPlanar, range, shuffle, sum, wheel } from "./graphs";
import {
  allMatchings,
  ensembleOf,
  expectDistribution,
  expectNear,
  expectPerfect,
} from "./reference";

const weightsFor = ({ edges }, spread, random) =>
  edges.map(() => (random.below(12) ? Math.exp(spread * random.value()) : 0));

test.each([0, 2, 60, 600])(
  "random graphs agree with enumeration, with weights up to exp(±%d)",
  (spread) => {
    const random = new Random(spread);
    let solvable = 0;
    for (const k of range(80)) {
      const plan = randomPlanar(k % 9 === 8 ? 7 : 2 * (k % 7), random);
      const weights = weightsFor(plan, spread, random);
      const [model, states] = [new DimerModel(graphOf(plan), weights), allMatchings(plan, weights)];
      const { logZ, mean, chances } = ensembleOf(states);
      expect(model.count()).toBe(BigInt(states.length));
      if (logZ === -Infinity) {
        expect(model.logPartition()).toBe(-Infinity);
        for (const call of [() => model.probabilities(), () => model.sample()])
          expect(thrownBy(call)).toMatchObject({
            code: "SINGULAR",
            message: expect.stringContaining("no perfect matching"),
          });
        continue;
      }
      solvable++;
      expectNear([model.logPartition()], [logZ]);
      expectNear(
        model.probabilities(),
        weights.map((_, edge) => mean(({ values }) => values[edge])),
      );
      expect(chances.get(model.sample(() => random.uniform()).join())).toBeGreaterThan(1e-9);
    }
    expect(solvable).toBeGreaterThan(35);
  },
);

test.each([0, 1, 3])("samples pass a χ² test, with weights up to exp(±%d)", (spread) => {
  const random = new Random(10 + spread);
  const plan = randomPlanar(12, random, 0.9);
  const weights = weightsFor(plan, spread, random);
  const model = new DimerModel(graphOf(plan), weights);
  const { chances } = ensembleOf(allMatchings(plan, weights));
  expect(chances.size).toBeGreaterThan(20);
  expectDistribution(() => model.sample(() => random.uniform()), chances, 3000);
});

describe("closed forms", () => {
  function expectCount(given, count, logCount = Math.log(Number(count))) {
    const random = new Random(1);
    const plan = shuffle(given, random);
    const model = new DimerModel(graphOf(plan));
    if (count !== undefined) expect(model.count()).toBe(count);
    expectNear([model.logPartition()], [logCount]);
    expectPerfect(
      plan,
      model.sample(() => random.uniform()),
    );
  }

  test("Kasteleyn's, for a board", () => {
    expectCount(grid(16, 16), 2444888770250892795802079170816n);
    const term = (k, side) => 4 * Math.cos((Math.PI * (k + 1)) / (side + 1)) ** 2;
    const logCount = sum(
      range(30).flatMap((j) => range(23).map((k) => Math.log(term(j, 60) + term(k, 45)))),
    );
    expectCount(grid(60, 45), undefined, logCount);
  });

  test.each([
    [2, 3, 4],
    [9, 12, 14],
  ])("MacMahon's, for the hexagon %d, %d, %d", (a, b, c) => {
    const product = (shift) =>
      range(a)
        .flatMap((i) => range(b).map((j) => BigInt(i + j + 1 + shift)))
        .reduce((x, y) => x * y);
    expectCount(hexagon(a, b, c), product(c) / product(0));
  });

  test("the Aztec diamond's", () => {
    expectCount(planOf(aztec(10)), 2n ** 55n);
    expectCount(planOf(aztec(50)), undefined, 1275 * Math.LN2);
  });

  test("a wheel has a matching for each spoke", () => expectCount(wheel(2000), 1999n));
});

test("weights at the ends of the range of doubles", () => {
  const graph = graphOf({
    n: 2,
    edges: [
      [0, 1],
      [1, 0],
    ],
  });
  for (const weight of [Number.MIN_VALUE, 5e307]) {
    const model = new DimerModel(graph, [weight, 3 * weight]);
    expectNear(
      [model.logPartition(), ...model.probabilities()],
      [Math.log(weight) + Math.log(4), 0.25, 0.75],
    );
  }
  expect(thrownBy(() => new DimerModel(graph, [Number.MIN_VALUE, 1e308]))).toMatchObject({
    code: "TOO_LARGE",
    index: 0,
  });
});

test("an inverse that overflows where a weight is 0 does no harm", () => {
  const model = new DimerModel(graphOf(grid(2, 2)), [1e-200, 1e200, 0, 1e-200]);
  expectNear(model.probabilities(), [1, 0, 0, 1]);
  expect([...model.sample()]).toEqual([0, 3]);
});

test("the same random gives the same sample, and the weights are copied", () => {
  const plan = grid(20, 20);
  const weights = Float64Array.from(plan.edges, () => 1);
  const model = new DimerModel(graphOf(plan), weights);
  const [first, second, other] = [1, 1, 2].map((seed) => {
    const random = new Random(seed);
    weights.fill(0);
    return model.sample(() => random.uniform());
  });
  expect(second).toEqual(first);
  expect(other).not.toEqual(first);
  for (const extreme of [0, 1 - 2 ** -53])
    expectPerfect(
      plan,
      model.sample(() => extreme),
    );
});

test("bad input is refused with its place", () => {
  const graph = graphOf(grid(2, 2));
  for (const [call, expected] of [
    [() => new DimerModel({}), { code: "SHAPE" }],
    [() => new DimerModel(graph, [1, 1, 1]), { code: "SHAPE" }],
    [() => new DimerModel(graph, [1, "1", 1, 1]), { code: "SHAPE", index: 1 }],
    [() => new DimerModel(graph, [1, 1, -1, 1]), { code: "BAD_OPTION", index: 2 }],
    [() => new DimerModel(graph, [1, 1, 1, Number.NaN]), { code: "NOT_FINITE", index: 3 }],
    [() => new DimerModel(graph, [Infinity, 1, 1, 1]), { code: "NOT_FINITE", index: 0 }],
    [() => new DimerModel(graph).sample(42), { code: "BAD_OPTION" }],
    [() => new DimerModel(graph).sample(() => 1), { code: "BAD_OPTION" }],
  ])
    expect(thrownBy(call)).toMatchObject(expected);
});
