// What other programs print, and people paste.
import { expect, test } from "vitest";
import { parseMatrices } from "../src";
import { failure, rowsOf } from "./helpers";

const X = [
  [0, 1.5],
  [-1.5, 0],
];
const OCTAVE = "# Created by Octave 7.3.0\n# name: beta\n# type: scalar\n2.5\n\n\n";
const VECTOR = "# name: b\n# type: matrix\n# rows: 2\n# columns: 1\n 1\n 2\n\n";
const DENSE = "# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 0 1.5\n -1.5 0\n\n";

test.each([
  "array([[ 0. ,  1.5],\n       [-1.5,  0. ]])",
  "A = np.array([[0, 1.5], [-1.5, 0]], dtype=np.float32)",
  "tensor([[ 0.0000,  1.5000],\n        [-1.5000,  0.0000]], device='cuda:0', dtype=torch.float64)",
  "A = [0 1.5; -1.5 0];\n",
  "[0 1.5\n -1.5 0]",
  "A = [\n 0, 1.5\n -1.5, 0\n];",
  "{{0, 3/2}, {-3/2, 0}}",
  "(* Created with the Wolfram Language : www.wolfram.com *)\n{{0., 1.5`16.}, \n {-15.*^-1, 0}}\n",
  "m = {{0, 1.5}, {-1.5, 0}};",
  "% it's [1 2]\n%% cell\nA = [ % rows\n0, 1.5; % first\n -1.5, 0];",
  "%{\nA = [1 2; 3 4];\n%}\nA = [0 1.5; -1.5 0]; % done",
  "/* two\n lines */ [[0, 1.5], [-1.5, 0]]",
  "(* 2*t, {a} *)\n(* more *) m = {{0, 1.5}, (* row *) {-1.5, 0}};",
  "0,1\n0.0,1.5\n-1.5,0.0",
  "     0    1\n0  0.0  1.5\n1 -1.5  0.0",
  "     0    1\n1  0.0  1.5\n2 -1.5  0.0",
  "10 20\n10  0.0  1.5\n20 -1.5  0.0",
  "    up   dn\n0  0.0  1.5\n1 -1.5  0.0",
  `${OCTAVE}${VECTOR}${DENSE}${VECTOR}`,
  `${OCTAVE}# name: S\n# type: sparse matrix\n# nnz: 2\n# rows: 2\n# columns: 2\n2 1 -1.5\n1 2 1.5\n`,
  `${OCTAVE}# name: F\n# type: float matrix\n# ndims: 2\n 2 2\n 0\n -1.5\n 1.5\n 0\n`,
])("%j is read", (text) => {
  expect(rowsOf(text)).toEqual(X);
});

test.each([
  "np.array([[0, 1.5], [-1.5, 0]]).T",
  "A = [0 1.5; -1.5 0]';",
  "transpose([[0, 1.5], [-1.5, 0]])",
  "array([[0, ..., 1.5], [-1.5, ..., 0]])",
  "{{0, 2 - 1}, {-1, 0}}",
  "[[0, 1.5], [-1.5, 0]] /* [[0, 1], [-1, 0]]",
  "{{0, Sqrt[2]}, {-Sqrt[2], 0}}",
  `${OCTAVE}${DENSE} 1 2\n`,
  `${OCTAVE}${DENSE.slice(0, -9)}`,
])("%j is refused", (text) => {
  expect(failure(() => rowsOf(text))).toMatch(/^BAD_FILE: line \d/);
});

test("Mathematica's complex numbers", () => {
  const parts = rowsOf("{{I, -I, 2 I, 1.5 - 2*I, 1 +\n I}}")[0].map(({ re, im }) => [re, im]);
  expect(parts).toEqual([
    [0, 1],
    [0, -1],
    [0, 2],
    [1.5, -2],
    [1, 1],
  ]);
});

test("Fortran fields may touch", () => {
  expect(rowsOf(" 1.0E+00-2.5E-01-3.0D+00\n-1.000-2.000 0.15-100")).toEqual([
    [1, -0.25, -3],
    [-1, -2, 0.15e-100],
  ]);
});

test("a first row that counts is no header over other numbers", () => {
  expect(rowsOf("0,1\n2,3\n4,5")).toHaveLength(3);
});

test("Octave's variables have names, and a vector alone is read", () => {
  expect(parseMatrices(OCTAVE + DENSE + DENSE.replace("A", "B")).map(({ name }) => name)).toEqual([
    "A",
    "B",
  ]);
  expect(rowsOf(OCTAVE + VECTOR)).toEqual([[1], [2]]);
});

test.each(["[1. 2.\n 3. 4.]", "[0, 2,\n 3, 0]", "[0. 2. 3.\n 0.]", "[0\n2\n3\n0]"])(
  "%j is a wrapped vector",
  (text) => {
    expect(parseMatrices(text)[0].shape).toEqual([4, 1]);
  },
);

const UPPER = JSON.parse("[[0, 1, 2, 3], [0, 0, 4, 5], [0, 0, 0, 6], [0, 0, 0, 0]]");
const LOWER = JSON.parse("[[0, 0, 0, 0], [1, 0, 0, 0], [2, 3, 0, 0], [4, 5, 6, 0]]");

test.each([
  ["0,1,2,3\n,0,4,5\n,,0,6\n,,,0", "upper"],
  [";1;2;3\n;;4;5\n;;;6\n;;;", "upper"],
  ["0 1 2 3\n  0 4 5\n    0 6\n      0", "upper"],
  ["1\t2\t3\n4\t5\n6", "upper"],
  ["0,,,\n1,0,,\n2,3,0,\n4,5,6,0", "lower"],
  ["1\n2 3\n4 5 6", "lower"],
])("%j is the %s triangle, but only if asked", (text, triangle) => {
  expect(rowsOf(text, { triangle })).toEqual(triangle === "upper" ? UPPER : LOWER);
  expect(failure(() => rowsOf(text))).toMatch(new RegExp(`^BAD_FILE.*--triangle ${triangle}`));
});

test.each([
  ["0,1,2,3\n,0,4,5\n,,0,6", /ends after 3 of 4 rows/],
  ["0,1,2,3\n,0,,5\n,,0,6\n,,,0", /line 2.*empty/],
  ["0,1,2,3\n,0,4,5\n,0,6,\n,,,0", /line 3/],
  ["0 1 2\n0 3\n0", /the order is 3 if .* else 4/],
])("the triangle %j is refused", (text, message) => {
  expect(failure(() => rowsOf(text, { triangle: "upper" }))).toMatch(message);
});

test.each([
  ["1,2\n0,1,2\n-1,0,3\n-2,-3,0", /line 1: expected 3 entries.*--header/],
  ["0,1\n-1,0,3\n-2,-3,0", /line 1: expected 3 entries as on the next lines, got 2$/],
  ["0,1,2\n-1,0\n-2,-3,0", /line 2: expected 3 entries(?!.*header)/],
  ["0,1,2\n-1,x,3\n-2,-3,y", /line 2, column 2/],
])("the first bad line of %j is blamed", (text, message) => {
  expect(failure(() => rowsOf(text))).toMatch(message);
});

test.each([";", "\n"])(
  "the limit on the order applies to rows that %j parts, not to their sum",
  (mark) => {
    const rows = Array.from({ length: 1030 }, () => "0 ".repeat(1030));
    expect(parseMatrices(`[${rows.join(mark)}]`, { maxOrder: 1030 })[0].shape).toEqual([
      1030, 1030,
    ]);
  },
);

test.each(["0,1,2\n,0,3\n,,0", "9,1,2\n,9,3\n,,9"])(
  "blank cells show that %j has its diagonal",
  (text) => {
    expect(parseMatrices(text, { triangle: "upper" })[0].shape).toEqual([3, 3]);
  },
);
