import { complex, matrix, sparse } from "mathjs";
import { MatrixTransposeView, Matrix as MlMatrix } from "ml-matrix";
import { expect, test } from "vitest";
import { PfaffianUpdater, pfaffian, pfaffianBatch, pfaffianExact } from "../src";

const rows = [
  [0, 3],
  [-3, 0],
];

test.each([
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
