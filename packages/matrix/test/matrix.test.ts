import { runInNewContext } from "node:vm";
import { thrownBy } from "@ltlt/testing";
import { describe, expect, expectTypeOf, test } from "vitest";
import { type Complex, LtltError, Matrix } from "../src";
import { checkSkew, divide } from "../src/internal";

describe("input", () => {
  test("rows are copied, and one complex entry makes them complex", () => {
    const real = Matrix.from([[1, 2]]);
    expect([real.dtype, real.toRows()]).toEqual(["float64", [[1, 2]]]);
    expectTypeOf(real.get(0, 0)).toEqualTypeOf<number>();
    const mixed = Matrix.from([[1, { re: 2, im: 3 }]]);
    expect(mixed.toRows()).toEqual([
      [
        { re: 1, im: 0 },
        { re: 2, im: 3 },
      ],
    ]);
    expectTypeOf(mixed.get(0, 0)).toEqualTypeOf<Complex>();
    expect(Matrix.from([new Float32Array(2)]).dtype).toBe("float32");
  });

  test("a typed array is viewed, row-major unless a stride says otherwise", () => {
    const data = Float64Array.of(1, 2, 3, 4, 5, 6);
    expect(Matrix.from({ data, shape: [2, 3] }).data).toBe(data);
    expect(Matrix.from({ data, shape: [2, 3] }).get(1, 0)).toBe(4);
    expect(Matrix.from({ data, shape: [2, 3], stride: [1, 2] }).get(1, 0)).toBe(2);
    expect(Matrix.from({ data, shape: [1, 2], stride: [0, -2], offset: 5 }).toRows()).toEqual([
      [6, 4],
    ]);
    expect(Matrix.from({ data, shape: [3, 1], dtype: "complex128" }).get(2, 0)).toEqual({
      re: 5,
      im: 6,
    });
  });

  test("other arrays are converted, and those of another realm are recognized", () => {
    expect(Matrix.from({ data: Int8Array.of(-1), shape: [1, 1] }).toRows()).toEqual([[-1]]);
    const data = runInNewContext("new Float32Array(1)");
    expect(Matrix.from({ data, shape: [1, 1] }).dtype).toBe("float32");
  });

  test.each([
    [null, "SHAPE", /got null/],
    [[1, 2], "SHAPE", /row 0 to be an array/],
    [[[1, 2], [3]], "SHAPE", /row 1 has 1 entries/],
    [[[1, "2"]], "NOT_FINITE", /row 0, column 1, got "2"/],
    [[[1n]], "NOT_FINITE", /pfaffianExact/],
    [{ data: [1, 2], shape: [1, 1] }, "SHAPE", /complex dtype/],
    [{ data: [1, 2], shape: [1.5, 1] }, "SHAPE", /shape/],
    [{ data: [1, 2], shape: [2, 1], stride: [2, 1] }, "SHAPE", /elements 0 to 2/],
    [{ data: [1, 2], shape: [2, 1], stride: [-1, 1] }, "SHAPE", /elements -1 to 0/],
    [{ data: [1], shape: [1, 1], dtype: "complex" }, "BAD_OPTION", /float64/],
  ])("refuses %o", (input, code, message) => {
    const error = thrownBy(() => Matrix.from(input));
    expect(error).toBeInstanceOf(LtltError);
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  });
});

describe("views", () => {
  test("share their data, and copies do not", () => {
    const A = Matrix.from([
      [1, 2, 3],
      [4, 5, 6],
    ]);
    const copy = A.copy("complex64");
    A.transpose().view([1, 3], [1, 2]).set(1, 0, 9);
    expect(A.get(1, 2)).toBe(9);
    expect(copy.get(1, 2)).toEqual({ re: 6, im: 0 });
  });

  test("refuse what is out of range", () => {
    const A = Matrix.zeros(2, 2);
    expect(thrownBy(() => A.get(2, 0))).toMatchObject({ code: "SHAPE" });
    expect(thrownBy(() => A.view([1, 3], [0, 1]))).toMatchObject({ code: "SHAPE" });
    expect(thrownBy(() => A.set(0, 0, { re: 1, im: 1 }))).toMatchObject({ code: "NOT_FINITE" });
    expect(thrownBy(() => Matrix.zeros(-1, 2))).toMatchObject({ code: "SHAPE" });
    expect(thrownBy(() => Matrix.zeros(1e6, 1e6))).toMatchObject({ code: "TOO_LARGE" });
  });
});

test("an entry that is no number has its place in the error", () => {
  expect(thrownBy(() => Matrix.from([[1, "2"]]))).toMatchObject({ row: 0, column: 1 });
});

test("the skew check is relative to the matrix's own scale, and names the entry", () => {
  const near = (scale, gap) =>
    Matrix.from([
      [0, scale],
      [-scale * (1 + gap), 0],
    ]);
  for (const scale of [1e-300, 1, 1e300]) {
    expect(thrownBy(() => checkSkew(near(scale, 1e-13), {}))).toBeUndefined();
    expect(thrownBy(() => checkSkew(near(scale, 1e-6), {}))).toMatchObject({
      code: "NOT_SKEW",
      row: 1,
      column: 0,
    });
    expect(thrownBy(() => checkSkew(near(scale, 1e-6), { tolerance: 1e-5 }))).toBeUndefined();
  }
});

test("complex division does not overflow on the way", () => {
  expect(divide({ re: 0, im: 2e300 }, { re: 1e300, im: 1e300 })).toEqual({ re: 1, im: 1 });
});

test.each([
  { strides: [1, 2], order: "column-major" },
  { strides: [8, 16] },
  { order: "F" },
  { fortran_order: true },
  { fortranOrder: true },
  { order: "F", layout: "left" },
  { stride: [1, 2], order: [0, 1] },
])("the layout keys %j mean by columns", (keys) => {
  const A = Matrix.from({ data: Float64Array.of(0, -3, 3, 0), shape: [2, 2], ...keys });
  expect(A.get(0, 1)).toBe(3);
});

const flat = (keys) => Matrix.from({ data: [0, 3, -3, 0], shape: [2, 2], ...keys });

test.each([
  { layout: "col" },
  { layout: 102 },
  { columnMajor: true },
  { is_fortran: 1 },
  { fortranOrder: "True" },
  { rowMajor: false },
  { byrow: false },
  { Order: "F" },
  { storage: "column-major" },
  { flags: { F_CONTIGUOUS: true } },
])("%j is refused, since it may mean columns", (keys) => {
  expect(() => flat(keys)).toThrow(`the key "${Object.keys(keys)[0]}"`);
});

test.each([
  { fortranOrder: false },
  { layout: "row-major", columnMajor: false, byrow: true },
  { layout: "honeycomb", order: "C" },
  { ordering: "snake", byteorder: "little", columns: 2, name: "F", order: 2 },
])("%j leaves the data by rows", (keys) => {
  expect(flat(keys).get(0, 1)).toBe(3);
});
