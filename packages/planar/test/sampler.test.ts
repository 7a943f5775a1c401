// The sampler's steps, which small models never reach.
import { aztec, Random } from "@ltlt/testing";
import { expect, test } from "vitest";
import { fisherGraphOf } from "../src/graph/fisher";
import { remainderOf } from "../src/graph/pieces";
import { separatorOf } from "../src/graph/separator";
import { DimerModel, IsingModel } from "../src/index";
import { matchInTurn } from "../src/matchings/match-in-turn";
import { Kasteleyn, Matchings } from "../src/matchings/matchings";
import { Sampler } from "../src/matchings/sampler";
import { simpleGraphOf, sumsOf } from "../src/planar-graph";
import { graphOf, grid, planOf, randomPlanar, range, sum, wheel } from "./graphs";
import { allMatchings, ensembleOf, expectDistribution, expectNear } from "./reference";

function glass(side, coupling) {
  const plan = grid(side, side);
  const { embedding, weights } = fisherGraphOf(simpleGraphOf(graphOf(plan)).embedding);
  weights.set(plan.edges.map(() => Math.exp(2 * coupling())));
  return { embedding, weights };
}

function uniform(plan) {
  return {
    embedding: simpleGraphOf(graphOf(plan)).embedding,
    weights: new Float64Array(plan.edges.length).fill(1),
  };
}

test.each([
  ["an Aztec diamond", false, () => uniform(planOf(aztec(30)))],
  ["a warm glass", false, (random) => glass(16, () => random.value())],
  ["a cold ±J glass", true, (random) => glass(24, () => 12 * (2 * random.below(2) - 1))],
  ["a cold uniform glass", true, (random) => glass(16, () => 30 * random.value())],
])(
  "the chances along a separator of %s are those of the conditioned graph",
  (_, cancels, build) => {
    const random = new Random(3);
    const { embedding, weights } = build(random);
    const kasteleyn = new Kasteleyn(embedding);
    const entries = kasteleyn.entriesOf(weights);
    const [piece] = remainderOf(embedding, new Uint8Array(embedding.order)).pieces;
    const [separator, isMatched, used] = [separatorOf(piece), new Uint8Array(piece.order), []];
    const slots = matchInTurn(piece, entries, separator, isMatched, (chances) => {
      const rest = random.uniform();
      const chosen = chances.findIndex((_, k) => sum([...chances.subarray(0, k + 1)]) > rest);
      used.push(chances[chosen]);
      return chosen;
    });
    expect(slots.length).toBeGreaterThan(0);
    expect(separator.some((v) => !isMatched[v])).toBe(cancels);

    // With every other edge at the matched vertices given the weight 0, Z falls by the product of the chances.
    const held = weights.slice();
    for (const v of range(piece.order).filter((v) => isMatched[v]))
      for (const dart of piece.darts.subarray(piece.starts[v], piece.starts[v + 1]))
        held[dart >> 1] = 0;
    for (const edge of slots.map((slot) => piece.darts[slot] >> 1)) held[edge] = weights[edge];
    const [part, whole] = [held, weights].map((list) => new Matchings(kasteleyn, list).logSum());
    expectNear([sum(used.map(Math.log))], [part - whole]);
  },
);

test("matchings with rare edges keep their chances", () => {
  // Each square of a ladder flips with a chance near 1/80, and then has two rare edges.
  const [plan, random] = [grid(2, 6), new Random(1)];
  const weights = Float64Array.from(plan.edges, ([a, b]) => (b === a + 1 ? 1 : 0.11));
  const simple = simpleGraphOf(graphOf(plan));
  const { embedding, bundles } = simple;
  const sampler = new Sampler(new Kasteleyn(embedding).entriesOf(sumsOf(simple, weights)), () =>
    random.uniform(),
  );
  const stalled = { darts: [], isMatched: new Uint8Array(plan.n), isCold: true };
  const draw = () =>
    sampler
      .complete(embedding, stalled)
      .map((dart) => bundles.indexOf(dart >> 1))
      .sort((a, b) => a - b);
  expectDistribution(draw, ensembleOf(allMatchings(plan, weights)).chances, 3000);
});

/** Each count of `count` draws lies within 5 standard deviations of its mean. */
function expectFrequencies(draw, chances, count) {
  const seen = chances.map(() => 0);
  for (const _ of range(count)) for (const k of draw()) seen[k]++;
  const excess = chances.map(
    (p, k) => (Math.abs(seen[k] - count * p) - 2) / Math.sqrt(count * p * (1 - p) + 1e-9),
  );
  expect(Math.max(...excess)).toBeLessThan(5);
}

test.each([
  ["a board", () => grid(20, 16)],
  ["a wheel, whose hub fits in no block", () => wheel(420)],
])("samples of %s have the edges' probabilities", (_, build) => {
  const [plan, random] = [build(), new Random(1)];
  const model = new DimerModel(
    graphOf(plan),
    plan.edges.map(() => 0.2 + random.uniform()),
  );
  expectFrequencies(() => model.sample(() => random.uniform()), model.probabilities(), 120);
});

test.each([
  ["warm", (x) => x],
  ["cold", (x) => 8 * Math.sign(x)],
])("samples of a %s glass on a random graph have its bond correlations", (_, coupling) => {
  const random = new Random(1);
  const plan = randomPlanar(60, random, 0.8);
  const model = new IsingModel(
    graphOf(plan),
    plan.edges.map(() => coupling(random.value())),
  );
  const agreeing = (spins) =>
    range(plan.edges.length).filter((k) => spins[plan.edges[k][0]] === spins[plan.edges[k][1]]);
  expectFrequencies(
    () => agreeing(model.sample(() => random.uniform())),
    model.bondCorrelations().map((c) => (1 + c) / 2),
    60,
  );
});
