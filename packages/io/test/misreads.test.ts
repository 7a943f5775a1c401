// Files that could pass for another matrix than the one that they hold.
import { expect, test } from "vitest";
import { parseMatrix } from "../src";
import { bytesOf } from "./helpers";

const rowsOf = (text, options = {}) => parseMatrix(text, options).toRows();
const THREE = [
  [0, 3],
  [-3, 0],
];

test.each([
  "0,Sqrt[2],Pi\n-Sqrt[2],0,1\n-Pi,-1,0",
  "0.0 a b\nc 0 1\nd -1 0",
  "NA,NA,NA\nNA,0,1\nNA,-1,0",
  ",t,t\n-t,0,1\n-t,-1,0",
  "0;x;y\n-1;0;1\n-2;-1;0",
  "0,a\nb,c",
])("symbols in %j are not labels", (text) => {
  expect(() => rowsOf(text)).toThrow(/^line 1, column \d: expected a number/);
});

test.each([
  '"order": "F"',
  '"order": "column-major", "strides": [1, 2], "offset": 0',
  '"fortran_order": true',
  '"fortranOrder": true',
  '"layout": "left", "strides": [1, 2]',
  '"strides": [8, 16]',
  '"stride": [1, 2]',
])("flat JSON with %s is by columns", (keys) => {
  expect(rowsOf(`{ "data": [0, -3, 3, 0], "shape": [2, 2], ${keys} }`)).toEqual(THREE);
});

test.each([
  '"order": "C"',
  '"order": 2',
  '"strides": [16, 8]',
  '"strides": null',
  '"fortranOrder": false',
])("flat JSON with %s is by rows", (keys) => {
  expect(rowsOf(`{ "data": [0, 3, -3, 0], "shape": [2, 2], ${keys} }`)).toEqual(THREE);
});

test.each([
  '"order": "K"',
  '"order": "C", "strides": [1, 2]',
  '"strides": [-2, 1]',
  '"layout": "col"',
  '"row_major": False',
])("flat JSON with %s is refused", (keys) => {
  expect(() => rowsOf(`{ "data": [0, 3, -3, 0], "shape": [2, 2], ${keys} }`)).toThrow(
    /^line 1: .*(order|stride)/,
  );
});

test.each([
  "[[ 0. +0.j  1.5+2.j]\n [-1.5-2.j  0. +0.j]]",
  "[[ 0. +0.j,  1.5+2.j],\n [-1.5-2.j,  0. +0.j]]",
  " 0. +0.j  1.5+2.j\n-1.5-2.j  0. +0.j",
  "[0.0 + 0.0im 1.5 + 2.0im; -1.5 - 2.0im 0.0 + 0.0im]",
])("spaces inside the entries of %j do not split them", (text) => {
  const zero = { re: 0, im: 0 };
  expect(rowsOf(text)).toEqual([
    [zero, { re: 1.5, im: 2 }],
    [{ re: -1.5, im: -2 }, zero],
  ]);
});

test("MATLAB's imaginary entries stay apart", () => {
  expect(parseMatrix("[0.0 -1.5j; 1.5j 0.0]").get(0, 1)).toEqual({ re: 0, im: -1.5 });
});

test.each([
  "0,1e-400\n-1,0",
  "0,1\n-1e-400,0",
  `0,1\n0.${"0".repeat(400)}1,0`,
  "[[0, 1+1e-400j], [-1, 0]]",
  "%%MatrixMarket matrix array real skew-symmetric\n2 2\n1D-400\n",
])("a number too small for a double is not 0 (%#)", (text) => {
  expect(() => rowsOf(text)).toThrow("beyond the range of a double");
});

test("a zero may have any exponent", () => {
  expect(rowsOf("0e-400,3\n-3,0.0E-999")).toEqual(THREE);
});

test.each([
  "0,-3\n3,0",
  '{ "data": [0, 3, -3, 0], "shape": [2, 2], "order": "F" }',
  "%%MatrixMarket matrix array real skew-symmetric\n2 2\n3\n",
  "%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 3\n",
])("transpose turns %j", (text) => {
  expect(rowsOf(text, { transpose: true })).toEqual(THREE);
});

// As every release before the writer's "0.0" spelled them.
test.each([
  "0,1,2\n0,4,5\n6,0,7\n8,9,0\n",
  "0,1\n0,3\n0,0\n",
  "0,1\n0,0\n0,0\n",
  "0,1\n-0.0,1e-7\n-1.0001e-7,0\n",
])("%j, which writeMatrix wrote, opens whole", (text) => {
  const rows = text.match(/.+/g).map((line) => line.split(",").map(Number));
  expect(rowsOf(text)).toEqual(rows);
  expect(String(bytesOf(rows, "csv"))).toBe(`0.${text}`);
});

test("over an exactly skew matrix, that row is pandas' header, with a warning that says how to keep it", () => {
  const [text, warnings] = ["0,1\n0,3\n-3,0\n", []];
  expect(rowsOf(text, { onWarning: (message) => warnings.push(message) })).toEqual([
    [0, 3],
    [-3, 0],
  ]);
  expect(warnings).toEqual([expect.stringContaining("header: false")]);
  const whole = rowsOf(text, { header: false });
  expect(whole).toEqual([
    [0, 1],
    [0, 3],
    [-3, 0],
  ]);
  expect(rowsOf(String(bytesOf(whole, "csv")))).toEqual(whole);
});

test.each([
  ["0,1\n0.0,3.0\n-3.0,0.0", {}, 2],
  ["0,1\n0.0,3.0\n0.0,0.0", {}, 2],
  ["0,1\n0j,(1+2j)\n(-1-2j),0j", {}, 2],
  ["0 1\n0 3\n-3 0", {}, 2],
  ["0,1\n0.0,3.0\n-3.0,0.0", { header: false }, 3],
  ["0,1\n0.0,3.0\n4.0,0.0", {}, 3],
  ["0.0,1.0\n0.0,3.0\n-3.0,0.0", {}, 3],
  ["0+0j,1+0j\n0+0j,1+2j\n-1-2j,0+0j", {}, 3],
  ["# a matrix of mine\n0,3\n-3,0", { header: true }, 2],
  ["# x,y\n1,2\n3,4\n5,6", { header: true }, 3],
  ["# my matrix\n7 8\n0 3\n-3 0", { header: true }, 2],
])("%j with %j has %i rows", (text, options, rows) => {
  expect(rowsOf(text, options)).toHaveLength(rows);
});
