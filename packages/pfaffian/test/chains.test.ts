// Along a chain with a drift, the digits that `accuracy` needs grow with the length.
import { bandOf, denseOf, edgesOf, Random, relativeErrorOf, times } from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { logPfaffian, logPfaffianBand, pfaffianExact, SparseSkew } from "../src";

const accuracy = 1e-13;
const WAYS = {
  dense: (model, dtype) => logPfaffian(denseOf(model, dtype), { accuracy }),
  band: (model, dtype) => logPfaffianBand(bandOf(model, dtype), { accuracy }),
  sparse: (model, dtype) =>
    logPfaffian(SparseSkew.fromEdges(...edgesOf(model, dtype)), { accuracy }),
};

function expectRight(result, truth) {
  const rounding = 4e-16 * Math.abs(truth.logAbs);
  expect(relativeErrorOf(result, truth)).toBeLessThan(accuracy + rounding);
}

/** Rows are the even indices and columns the odd ones, so that Pf is the determinant. */
const entry = (row, column, ...weight) => [2 * row, 2 * column + 1, ...weight];

/**
 * The generator of a walk that can leave only against its drift. By the matrix-tree theorem, the determinant is
 * the product of the backward rates; each site cancels about `bits` bits. All sums are exact.
 */
function walk(sites, bits, isComplex, leak = 1) {
  const [random, edges] = [new Random(sites), []];
  let [sign, logs] = [{ re: 1, im: 0 }, 0];
  for (let i = 0; i < sites; i++) {
    const [re, im] = [2 * random.below(8) - 7, isComplex ? random.below(8) : 0];
    const size = Math.hypot(re, im);
    [sign, logs] = [times(sign, { re: re / size, im: im / size }), logs + Math.log(size)];
    const back = [re, im].map((part) => (i > 0 ? 1 : leak) * part * 2 ** -bits);
    const forth = i + 1 < sites ? 1 + random.below(16) / 16 : 0;
    edges.push(entry(i, i, back[0] + forth, back[1]));
    if (i > 0) edges.push(entry(i, i - 1, -back[0], -back[1]));
    if (forth > 0) edges.push(entry(i, i + 1, -forth, 0));
  }
  return { order: 2 * sites, edges, sign, logAbs: logs - sites * bits * Math.LN2 };
}

const backwards = (model) => ({
  ...model,
  edges: model.edges.map(([i, j, ...w]) => [model.order - 1 - j, model.order - 1 - i, ...w]),
});

/** Adds each even index to the next one, and then each odd one. That keeps Pf, and makes odd cycles. */
function mixed(model) {
  let { edges } = model;
  for (const parity of [0, 1]) {
    const shares = (i) => (i % 2 === parity && i + 1 < model.order ? [i, i + 1] : [i]);
    edges = edges
      .flatMap(([i, j, ...w]) => shares(i).flatMap((a) => shares(j).map((b) => [a, b, ...w])))
      .filter(([i, j]) => i !== j);
  }
  return { ...model, edges };
}

function exactly(model) {
  const value = pfaffianExact(SparseSkew.fromEdges(...edgesOf(model)));
  const size = value < 0n ? -value : value;
  const excess = Math.max(0, size.toString(2).length - 64);
  const logAbs = Math.log(Number(size >> BigInt(excess))) + excess * Math.LN2;
  return { sign: value < 0n ? -1 : 1, logAbs };
}

describe.each([
  ["dense", backwards],
  ["band", mixed],
  ["sparse", (model) => model],
])("%s", (way, change) => {
  test.each(["float64", "complex128"])("a %s walk that cancels 3000 bits", (dtype) => {
    const model = walk(80, 40, dtype === "complex128");
    expectRight(WAYS[way](change(model), dtype), model);
  });

  test("a walk that cannot leave is singular", () => {
    const model = change(walk(80, 40, false, 0));
    expect(WAYS[way](model, "float64")).toEqual({ sign: 0, logAbs: -Infinity });
  });

  test("a walk on a strip, whose fronts defer their pivots", () => {
    const [width, order, edges] = [4, 4 * 30, []];
    for (let i = 0; i < order; i++) {
      const steps = [
        [-width, 1],
        [width, 2 ** 30],
        [1 - 2 * (i % 2), 3],
        [i % width < 2 ? 2 : -2, 5],
      ];
      for (const [step, rate] of steps.filter(([step]) => i + step < order)) {
        edges.push(entry(i, i, rate));
        if (i + step >= 0) edges.push(entry(i, i + step, -rate));
      }
    }
    const model = { order: 2 * order, edges };
    expectRight(WAYS[way](model, "float64"), exactly(model));
  });

  test("a Toeplitz chain whose inverse grows along it", () => {
    const [sites, edges] = [300, []];
    for (let i = 0; i < sites; i++) {
      for (const [k, link] of [-11, 19, 2, -7, 1].entries())
        if (i + k >= 2 && i + k < sites + 2) edges.push(entry(i, i + k - 2, link));
    }
    const model = { order: 2 * sites, edges };
    expectRight(WAYS[way](model, "float64"), exactly(model));
  });
});
