import { expect, expectTypeOf, test } from "vitest";
import { Matrix, SparseSkew } from "../src";

const ROWS = [
  [0, 2, 0, -1],
  [-2, 0, 0, 0],
  [0, 0, 0, 5],
  [1, 0, -5, 0],
];

test("every constructor gives the same matrix, and adds up what is at one place", () => {
  const [starts, others, values] = [
    [0, 2, 3, 4, 6],
    [3, 1, 0, 3, 0, 2],
    [-1, 2, -2, 5, 1, -5],
  ];
  const all = [
    SparseSkew.fromEdges(4, [0, 1, 3, 2], [1, 0, 0, 3], [3, 1, 1, 5]),
    SparseSkew.fromCoordinates(4, [0, 0, 1, 2, 3, 3], others, Float32Array.from(values)),
    SparseSkew.fromCoordinates(4, [0, 0, 2, 1, 3], [1, 3, 3, 1, 1], [2, -1, 5, Number.NaN, 7], {
      triangle: "upper",
    }),
    SparseSkew.fromCompressedRows(4, starts, others, values),
    SparseSkew.fromCompressedColumns(
      4,
      starts,
      others,
      values.map((x) => -x),
    ),
  ];
  for (const S of all) {
    expect([S.toMatrix().toRows(), S.edgeCount]).toEqual([ROWS, 3]);
    expect(ROWS.map((row, i) => row.map((_, j) => S.get(i, j)))).toEqual(ROWS);
  }
  const { from, to, weights } = all[0].edges();
  expect([[...from], [...to], [...weights]]).toEqual([
    [0, 0, 2],
    [1, 3, 3],
    [2, -1, 5],
  ]);
  expect(all[1].dtype).toBe("float32");
});

test("complex weights are objects, or interleaved", () => {
  const first = SparseSkew.fromEdges(2, [1], [0], [{ re: 1, im: 2 }]);
  const second = SparseSkew.fromEdges(2, [1], [0], [1, 2], { dtype: "complex64" });
  expectTypeOf(first).toEqualTypeOf<SparseSkew<"complex128">>();
  expect([first.get(0, 1), second.get(1, 0)]).toEqual([
    { re: -1, im: -2 },
    { re: 1, im: 2 },
  ]);
});

test.each([
  [{ code: "SHAPE" }, () => SparseSkew.fromEdges(2.5, [], [], [])],
  [{ code: "TOO_LARGE" }, () => SparseSkew.fromEdges(2 ** 31, [], [], [])],
  [{ code: "SHAPE" }, () => SparseSkew.fromEdges(2, [0], [1, 0], [1])],
  [{ code: "SHAPE" }, () => SparseSkew.fromEdges(2, [0], [1], [1, 2])],
  [{ code: "SHAPE", index: 1 }, () => SparseSkew.fromEdges(2, [0, 0], [1, 2], [1, 1])],
  [{ code: "SHAPE", index: 0 }, () => SparseSkew.fromEdges(2, [0.5], [1], [1])],
  [
    { code: "NOT_FINITE", index: 1, row: 1, column: 0 },
    () => SparseSkew.fromEdges(2, [0, 1], [1, 0], [1, Number.NaN]),
  ],
  [{ code: "NOT_FINITE", index: 0 }, () => SparseSkew.fromEdges(2, [0], [1], ["1"])],
  [
    { code: "NOT_FINITE", row: 1, column: 0 },
    () => SparseSkew.fromEdges(2, [0, 0], [1, 1], [1e308, 1e308]),
  ],
  [{ code: "NOT_SKEW", index: 0, row: 1 }, () => SparseSkew.fromEdges(2, [1], [1], [3])],
  [{ code: "NOT_SKEW", row: 1, column: 0 }, () => SparseSkew.fromCoordinates(2, [0], [1], [3])],
  [{ code: "NOT_SKEW", row: 1, column: 1 }, () => SparseSkew.fromCoordinates(2, [1], [1], [3])],
  [{ code: "SHAPE", index: 2 }, () => SparseSkew.fromCompressedRows(2, [0, 1, 1], [1, 0], [1, -1])],
  [{ code: "BAD_OPTION" }, () => SparseSkew.fromEdges(2, [0], [1], [1], { triangle: "lower" })],
  [{ code: "SHAPE" }, () => Matrix.from(SparseSkew.fromEdges(2, [0], [1], [1]))],
])("bad input %# is refused with %o", (error, call) => {
  expect(call).toThrow(expect.objectContaining(error));
});
