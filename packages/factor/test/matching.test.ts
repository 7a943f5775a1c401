// A matching carries its own proof: bounds that no weight exceeds, and that the matched ones meet.
import { Random } from "@ltlt/testing";
import { expect, test } from "vitest";
import { mirroredSides } from "../src/scaling/components";
import { bestMatching } from "../src/scaling/matching";

const ORDER = 300;

/** Rows of unequal scales, which make the searches long. A weight of undefined is no entry. */
function graded(weightOf) {
  const random = new Random(1);
  const scales = Array.from({ length: ORDER }, () => 60 * random.uniform());
  const rows = scales.map(() => []);
  for (let i = 0; i < ORDER; i++) {
    for (let j = 0; j < i; j++) {
      const weight = weightOf(i, j, Math.log2(Math.abs(random.uniform()))) + scales[i] + scales[j];
      if (Number.isNaN(weight)) continue;
      rows[i].push([j, weight]);
      rows[j].push([i, weight]);
    }
  }
  const starts = new Int32Array(ORDER + 1);
  for (const [i, row] of rows.entries()) starts[i + 1] = starts[i] + row.length;
  const neighbours = Int32Array.from(rows.flat(), ([j]) => j);
  const weights = Float64Array.from(rows.flat(), ([, weight]) => weight);
  const pattern = { order: ORDER, starts, neighbours };
  return { rows, graph: { ...pattern, weights, isMirror: mirroredSides(pattern) } };
}

test.each([
  ["full", (_i, _j, noise) => noise],
  ["all tied", () => 0],
  ["a product of the indices", (i, j, noise) => noise - (40 * i * j) / ORDER ** 2],
  ["bipartite", (i, j, noise) => ((i + j) % 2 ? noise : undefined)],
  ["full but for a leaf", (i, j, noise) => (j > 0 || i === 1 ? noise : undefined)],
])("graded weights, %s, get the best matching", (_, weightOf) => {
  const { rows, graph } = graded(weightOf);
  const matching = bestMatching(graph);
  for (const [i, row] of rows.entries()) {
    if (graph.isMirror[i]) continue;
    const slacks = new Map(row.map(([j, w]) => [j, matching.rows[i] + matching.columns[j] - w]));
    expect(Math.min(...slacks.values())).toBeGreaterThan(-1e-9);
    expect(slacks.get(matching.columnOf[i])).toBeLessThan(1e-9);
    expect(matching.rowOf[matching.columnOf[i]]).toBe(i);
  }
});

test("graded weights have no matching if over half of the indices lack an entry among themselves", () => {
  const { graph } = graded((_i, j, noise) => (j < ORDER / 2 - 1 ? noise : undefined));
  expect(bestMatching(graph)).toBeUndefined();
});
