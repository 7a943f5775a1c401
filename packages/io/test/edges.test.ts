import { expect, test } from "vitest";
import { parseMatrices } from "../src";
import { failure, rowsOf } from "./helpers";

const X = [
  [0, 1.5, 0],
  [-1.5, 0, 1],
  [0, -1, 0],
];
const edges = (text, options = {}) => rowsOf(text, { edges: true, ...options });

test.each([
  "1 2 1.5\n2 3 1",
  "# from 0\n1 0 -1.5\n1 2 1",
  "0,1,1\n0,1,0.5\n1,2,1",
  "0 1 1.5\n1,2,1",
  "0 1\t1.5\n1\t2\t1",
  "0\t1\t1,5\n1\t2\t1,0",
  "My graph\n\ni;j;w\n0;1;1,5\n1;2;1\n;;",
  "source,target,weight\n0,1,1.5\n1,2,1.0",
  ",source,target,weight\n0,0,1,1.5\n1,1,2,1.0",
  ",0,1,2\n0,0,1,1.5\n1,1,2,1.0",
  "   source  target  weight\n0       0       1     1.5\n1       1       2     1.0",
  "0 1 {'color': 'red', 'weight': np.float64(1.5)}\n1 2 {}",
  "0,1,{'weight': 1.5, 'J': 2}\n1,2,{'weight': 1}",
  "0.0e+00 1.0e+00 1.5e+00\n1.0e+00 2.0e+00 1.0e+00",
  "1 1 0.0\n1 2 1.5\n2 3 1\n3 3 0",
])("the edges %j", (text) => {
  expect(edges(text)).toEqual(X);
});

test.each(["# i j w", "i j w", "0 1 2", "# a graph\ni j w", "% a graph\n3 3 2", "# a graph\n3 2"])(
  "header skips %j, and no edge",
  (header) => {
    expect(edges(`${header}\n0 1 1.5\n1 2 1`, { header: true })).toEqual(X);
  },
);

test("a first line that may be pandas' header gets a warning", () => {
  const warnings = [];
  edges("0,1,2\n1,2,0.5", { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining("is read as an edge")]);
});

test("order adds the last vertices, and bounds the others", () => {
  const shapeOf = (text, order) => parseMatrices(text, { edges: true, order })[0].shape;
  expect([shapeOf("0 1 1", 4), shapeOf("1 4 1", 4), shapeOf("", 4)]).toEqual(Array(3).fill([4, 4]));
  expect(failure(() => shapeOf("1 4 1\n0 1 1", 4))).toMatch(/line 2: .*vertex 4 is past the order/);
  expect(failure(() => shapeOf("0 1 1", 2 ** 30))).toMatch(/^TOO_LARGE/);
  expect(failure(() => rowsOf("0", { order: 4 }))).toMatch(/^BAD_OPTION/);
});

test.each([
  ["1 2 1\n2 1 -1", /line 2: .*2 and 1 is listed both ways/],
  ["1 2 1\n3 3 1", /line 2: .*itself/],
  ["1 2", /line 1: expected "i j w"/],
  ["1 2.5 1", /line 1: expected a vertex/],
  ["1 x y\n2 3 1", /line 1: expected a vertex/],
  ["a b 1\n2 3 1", /line 1: expected a vertex/],
  ["1 2 {'J': 1}\n2 3 {}", /line 1: expected "i j w"/],
  ["weight,source,target\n5,0,1", /line 1: expected the columns in the order/],
  ["1\t2\t1,234", /line 1: .*decimals or thousands/],
])("the edges %j are refused", (text, message) => {
  expect(failure(() => edges(text))).toMatch(message);
});
