import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Matrix, parseMatrices, parseMatrix, WRITE_FORMATS } from "../src/index";
import { bytesOf, failure, rowsOf } from "./helpers";
import { checkMutations } from "./mutations";

const numbers = fc.oneof(
  fc.double(),
  fc.integer({ min: -2, max: 3 }),
  fc.constantFrom(-0, NaN, -Infinity),
);
const matrices = fc
  .tuple(
    fc.integer({ min: 1, max: 5 }),
    fc.integer({ min: 1, max: 5 }),
    fc.constantFrom("float64", "float32", "complex128", "complex64"),
    fc.array(numbers, { minLength: 50, maxLength: 50 }),
  )
  .map(([rows, columns, dtype, data]) =>
    Matrix.from({ data, shape: [rows, columns], stride: [1, 5], dtype }),
  );

test.each(WRITE_FORMATS)(
  "%s round-trips every value",
  (format) => {
    fc.assert(
      fc.property(matrices, (A) => {
        expect(rowsOf(bytesOf(A, format))).toEqual(A.toRows());
      }),
      { seed: 1, numRuns: 500 },
    );
  },
  60_000,
);

test("npy keeps the element type and a NaN's payload", () => {
  const words = Uint32Array.of(0x7fa00001, 0xffc12345);
  const A = { data: new Float32Array(words.buffer), shape: [1, 1], dtype: "complex64" };
  const copy = parseMatrix(bytesOf(A, "npy"));
  expect(copy.dtype).toBe("complex64");
  expect(new Uint32Array(copy.data.buffer)).toEqual(words);
});

test("an empty matrix round-trips, except as CSV", () => {
  for (const format of ["mtx", "npy", "json"]) {
    expect(parseMatrix(bytesOf([], format)).shape).toEqual([0, 0]);
  }
  expect(failure(() => bytesOf([], "csv"))).toMatch(/^SHAPE/);
});

const X = JSON.parse("[[0, 1.5, -2], [-1.5, 0, 3], [2, -3, 0]]");
const FILES = [
  ...WRITE_FORMATS.flatMap((format) => [bytesOf(X, format), gzipSync(bytesOf(X, format))]),
  "%%MatrixMarket matrix coordinate complex skew-symmetric\n4 4 2\n2 1 1 2\n4 3 5 0\n",
  "%%MatrixMarket matrix array integer skew-symmetric\n3 3\n1\n2\n3\n",
  'Title\n;a;b\n"a";0;1,5+2i\nb;-1,5-2i;0\n',
  "2\n(0,0) (1.0D0,2)\n(-1,-2) (0,0)\n",
  '{"a": [[[0, {"re": 1, "im": 2}]]], "b": {"data": [1, 2], "shape": [1, 2]}} [1 2; 3 4]',
  "A = array([[0. +0.j, 1.5+2.j], [-1.5-2.j, 0. +0.j]], dtype=complex64)",
  "[0 1.5\n -1.5 0]",
  "# name: A\n# type: matrix\n# ndims: 3\n2 2 1\n0\n1\n-1\n0\n",
  "{{0, 1.5*^-3 + 2 I}, {-1/2, 0}}",
  "# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n0 1\n-1 0\n# name: S\n# type: sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n2 1 3\n",
].map((file) => Buffer.from(file));

test("a mutated file gives full matrices or one of our errors", () => {
  checkMutations(FILES);
}, 60_000);

test.each([
  [{ edges: true }, ["1 2 1.5\n3 2 -1+2j\n", "# graph\n0,1,3\n2,3,4\n"]],
  [{ triangle: "upper" }, ["0,1,2,3\n,0,4,5\n,,0,6\n,,,0\n", "1\n2 3\n4 5 6\n"]],
])(
  "so does one that is read with %j",
  (options, files) => {
    checkMutations(
      files.map((file) => Buffer.from(file)),
      options,
    );
  },
  60_000,
);

test("a truncated .npy, gzip or JSON file is never a matrix", () => {
  for (const bytes of [
    bytesOf(X, "npy"),
    gzipSync(bytesOf(X, "csv")),
    Buffer.from(JSON.stringify(X)),
  ]) {
    for (let length = 0; length < bytes.length; length++) {
      expect(failure(() => parseMatrices(bytes.subarray(0, length)))).toMatch(/^BAD_FILE/);
    }
  }
});
