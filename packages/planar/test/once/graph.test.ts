import { execFileSync, spawnSync } from "node:child_process";
import { Random, thrownBy } from "@ltlt/testing";
import { expect, test } from "vitest";
import { breadthFirst, NONE } from "../../src/graph/adjacency";
import { dualOf } from "../../src/graph/faces";
import { remainderOf } from "../../src/graph/pieces";
import { separatorOf } from "../../src/graph/separator";
import { PlanarGraph } from "../../src/index";
import { simpleGraphOf } from "../../src/planar-graph";
import { graphOf, grid, randomPlanar, range, shuffle, triangulation, wheel } from "../graphs";

/** Euler's formula holds for each component only if the drawing has no crossing. */
function expectPlane(graph) {
  const { embedding } = simpleGraphOf(graph);
  const { order, starts, darts } = embedding;
  const roots = breadthFirst(embedding).parents.filter((parent) => parent === NONE).length;
  const isolated = range(order).filter((v) => starts[v] === starts[v + 1]).length;
  expect(darts.toSorted().every((dart, k) => dart === k)).toBe(true);
  expect(order - darts.length / 2 + dualOf(embedding).order).toBe(2 * roots - isolated);
}

test("planar graphs are embedded", () => {
  const random = new Random(1);
  for (const k of range(240)) expectPlane(graphOf(randomPlanar(k % 60, random)));
});

test.each([
  ["a path", () => grid(30_000, 1)],
  ["a wheel", () => wheel(20_000)],
  ["a board", () => shuffle(grid(150, 150), new Random(1))],
  ["a triangulation", () => randomPlanar(5000, new Random(1), 1)],
])("%s, too deep for recursion", (_, build) => expectPlane(graphOf(build())));

test("Kuratowski's graphs are refused, and none of their subgraphs", () => {
  const pairs = (n) => range(n).flatMap((a) => range(a).map((b) => [a, b]));
  for (const edges of [pairs(5), pairs(6).filter(([a, b]) => (a + b) % 2)]) {
    expect(thrownBy(() => graphOf({ n: 6, edges }))).toMatchObject({ code: "NOT_PLANAR" });
    for (const k of edges.keys()) expectPlane(graphOf({ n: 6, edges: edges.toSpliced(k, 1) }));
  }
});

const python = ["/usr/bin/python3", "python3"].find(
  (command) => spawnSync(command, ["-c", "import networkx"]).status === 0,
);

test.skipIf(!python && process.env.LTLT_REQUIRE_TOOLS !== "1")(
  "networkx gives the same verdicts",
  () => {
    const random = new Random(2);
    const plans = range(300).map((k) => {
      const { n, edges } = randomPlanar(6 + (k % 40), random, 0.3 + 0.4 * random.uniform());
      const extra = range(1 + random.below(3)).map(() => random.permutation(n).slice(0, 2));
      return shuffle({ n, edges: [...edges, ...extra] }, random);
    });
    const program = `import json, sys, networkx as nx
print(json.dumps([nx.check_planarity(nx.Graph(plan["edges"]))[0] for plan in json.load(sys.stdin)]))`;
    const verdicts = JSON.parse(
      execFileSync(python, ["-c", program], { input: JSON.stringify(plans) }),
    );
    for (const verdict of [true, false])
      expect(verdicts.filter((other) => other === verdict).length).toBeGreaterThan(60);
    plans.forEach((plan, k) => {
      if (verdicts[k]) expectPlane(graphOf(plan));
      else expect(thrownBy(() => graphOf(plan))).toMatchObject({ code: "NOT_PLANAR" });
    });
  },
);

test.each([
  ["a board", () => grid(50, 50)],
  ["a wheel", () => wheel(2500)],
  ["stacked triangles", () => triangulation(2500, new Random(1), 0)],
  ["a triangulation", () => triangulation(2500, new Random(2))],
])("a separator of %s is small, and parts it evenly", (_, build) => {
  const { embedding } = simpleGraphOf(graphOf(shuffle(build(), new Random(3))));
  const [piece] = remainderOf(embedding, new Uint8Array(2500)).pieces;
  const separator = separatorOf(piece);
  const isCut = new Uint8Array(2500).map((_, v) => +separator.includes(v));
  expect(separator.length).toBeLessThanOrEqual(60);
  for (const { order } of remainderOf(piece, isCut).pieces) expect(order).toBeLessThan(2000);
});

test.each([
  [[2.5, [], []], "SHAPE", undefined, "a number of vertices, got 2.5"],
  [[1e12, [], []], "TOO_LARGE", undefined, "at most"],
  [[3, null, []], "SHAPE", undefined, "from to be a list"],
  [[3, [0, 1], [1]], "SHAPE", undefined, "to have 2 entries"],
  [[3, [0, 3], [1, 2]], "SHAPE", 1, "from[1]"],
  [[3, [0, 1], [-1, 2]], "SHAPE", 0, "to[0]"],
  [[3, [0, "1"], [1, 2]], "SHAPE", 1, "string"],
  [[3, [0, 2], [1, 2]], "SHAPE", 1, "a loop at vertex 2"],
])("fromEdges(%j) is refused", (args, code, index, words) => {
  const error = thrownBy(() => PlanarGraph.fromEdges(...args));
  expect([error.code, error.index, error.message]).toEqual([
    code,
    index,
    expect.stringContaining(words),
  ]);
});
