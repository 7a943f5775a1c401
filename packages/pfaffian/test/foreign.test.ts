import { ltlt } from "@ltlt/factor";
import { complex, matrix, sparse } from "mathjs";
import { MatrixTransposeView, Matrix as MlMatrix } from "ml-matrix";
import { expect, test } from "vitest";
import { PfaffianUpdater, pfaffian, pfaffianBatch, pfaffianExact } from "../src";

const rows = [
  [0, 3],
  [-3, 0],
];

/** The fields of an object of the package ndarray. */
const ndarray = (data, dtype, shape, stride, offset = 0) => ({
  ...{ data, dtype, shape, stride, offset, dimension: shape.length },
  size: shape.reduce((product, extent) => product * extent),
  get: (...place) => data[place.reduce((at, i, axis) => at + i * stride[axis], offset)],
});

test.each([
  ["ndarray over a plain array", ndarray(rows.flat(), "array", [2, 2], [2, 1]), 3],
  ["ndarray over integers", ndarray(Int32Array.from(rows.flat()), "int32", [2, 2], [1, 2]), -3],
  ["ml-matrix", new MlMatrix(rows), 3],
  ["a view of ml-matrix", new MatrixTransposeView(new MlMatrix(rows)), -3],
  ["mathjs", matrix(rows), 3],
  ["sparse mathjs", sparse(rows), 3],
])("a matrix of %s", (_, A, expected) => {
  expect(pfaffian(A)).toBe(expected);
  expect(pfaffianExact(A)).toBe(BigInt(expected));
  expect([...pfaffianBatch([A, A])]).toEqual([expected, expected]);
  expect(new PfaffianUpdater(A).logPfaffian().sign).toBe(Math.sign(expected));
});

test("complex numbers of mathjs", () => {
  const A = matrix([
    [0, complex(1, 2)],
    [complex(-1, -2), 0],
  ]);
  expect(pfaffian(A)).toEqual({ re: 1, im: 2 });
});

test.each([
  ["mathjs", matrix([3, 6])],
  ["ndarray", ndarray([9, 3, 9, 6], "array", [2], [2], 1)],
])("a vector of %s is a right side of one column", (_, b) => {
  expect(ltlt(rows).solve(b).toRows()).toEqual([[-2], [1]]);
});
