import { Random, thrownBy } from "@ltlt/testing";
import { expect, test } from "vitest";
import * as kernel from "../generated/kernels";
import { backend, configure, gemm, gemv, iamax, Matrix, skmv, symmetricSwap, trsm } from "../src";
import { overlaps } from "../src/api/overlap";
import { Block, withScratch } from "../src/internal";

const zeros = Matrix.zeros;

test("the back end is the one that was asked for", () => {
  expect(backend()).toMatchObject({
    name: process.env.LTLT_BACKEND,
    instructionSet: process.env.LTLT_INSTRUCTION_SET,
  });
});

test("a back end that cannot load is an error, and changes nothing", () => {
  const before = backend();
  const foreign = process.arch === "x64" ? "neon" : "avx2";
  for (const settings of [
    { instructionSet: foreign, threads: 3 },
    { backend: "wasm", instructionSet: "avx2" },
    { backend: "gpu" },
    { threads: 0 },
    { thread: 1 },
  ]) {
    expect(thrownBy(() => configure(settings))).toMatchObject({ code: "BAD_OPTION" });
  }
  expect(backend()).toEqual(before);
});

test("plain arrays serve as inputs, and typed arrays as vectors", () => {
  const y = new Float32Array(2);
  gemv(
    2,
    [
      [1, 2],
      [3, 4],
    ],
    [1, -1],
    0,
    y,
  );
  expect([...y]).toEqual([-2, -2]);
  expect(iamax([1, { re: 3, im: 3 }, 5, -5])).toBe(2);
});

test.each([
  [
    "SHAPE",
    /expected A to be 2×4, got 2×3/,
    () => gemm(1, zeros(2, 3), zeros(4, 2), 0, zeros(2, 2)),
  ],
  ["SHAPE", /x to have length 2/, () => skmv("lower", 1, zeros(2, 2), [1], 0, new Float64Array(2))],
  [
    "SHAPE",
    /entries of C overlap/,
    () =>
      gemm(1, zeros(2, 1), zeros(1, 2), 0, {
        data: new Float64Array(3),
        shape: [2, 2],
        stride: [1, 1],
      }),
  ],
  ["SHAPE", /indices from 0 to 1/, () => symmetricSwap("lower", zeros(2, 2), 0, 2)],
  ["BAD_OPTION", /in place/, () => gemm(1, [[1]], [[1]], 0, [[0]])],
  ["BAD_OPTION", /A is float32/, () => gemm(1, zeros(1, 1, "float32"), [[1]], 0, zeros(1, 1))],
  ["BAD_OPTION", /real number/, () => gemm({ re: 1, im: 1 }, [[1]], [[1]], 0, zeros(1, 1))],
  ["BAD_OPTION", /triangle/, () => skmv("L", 1, [[0]], [1], 0, new Float64Array(1))],
  ["NOT_FINITE", /beta/, () => gemm(1, [[1]], [[1]], Number.NaN, zeros(1, 1))],
  ["NOT_FINITE", /NaN/, () => iamax([1, Number.NaN, 2])],
  [
    "SINGULAR",
    /\(1, 1\)/,
    () =>
      trsm(
        "lower",
        1,
        [
          [1, 0],
          [1, 0],
        ],
        zeros(2, 1),
      ),
  ],
])("%s: %s", (code, message, call) => {
  expect(thrownBy(call)).toMatchObject({ code, message: expect.stringMatching(message) });
});

test("an output may share an array with an input, but not an entry", () => {
  const A = Matrix.from(new Random(1).matrix(4, 4).as("float64"));
  const before = A.toRows();
  const [left, right] = [A.view([0, 4], [0, 2]), A.view([0, 4], [2, 4])];
  const identity = [
    [1, 0],
    [0, 1],
  ];
  expect(thrownBy(() => gemm(1, A.view([0, 4], [1, 3]), identity, 0, right))).toMatchObject({
    code: "SHAPE",
  });
  expect(A.toRows()).toEqual(before);
  gemm(1, left, identity, 0, right);
  expect(right.toRows()).toEqual(left.toRows());
});

test("overlap is decided exactly", () => {
  const random = new Random(2);
  const store = { dtype: "float64", data: new Float64Array(200) };
  const block = () =>
    new Block(
      store,
      90 + random.below(20),
      1 + random.below(4),
      1 + random.below(4),
      random.below(19) - 9,
      random.below(19) - 9,
    );
  const places = (B) =>
    Array.from({ length: B.rows * B.columns }, (_, k) =>
      B.position(k % B.rows, Math.floor(k / B.rows)),
    );
  for (let trial = 0; trial < 5000; trial++) {
    const [A, B] = [block(), block()];
    expect(overlaps(A, B)).toBe(places(A).some((at) => places(B).includes(at)));
    expect(A.hasDistinctEntries()).toBe(new Set(places(A)).size === A.rows * A.columns);
  }
});

test("a kernel refuses operands that break its contract", () => {
  const [A, short] = [Block.of(zeros(4, 4)).transposed(), Block.of(zeros(3, 1))];
  expect(() => withScratch(() => kernel.gemv(A, short, short, 1))).toThrow(/refused/);
});

test.runIf(backend().name === "native")("the addon checks each extent against its array", () => {
  const store = { dtype: "float64", data: new Float64Array(16) };
  for (const [offset, stride] of [
    [1, 4],
    [0, 5],
    [0, -1],
    [Number.NaN, 4],
    [0, 2 ** 62],
  ]) {
    expect(() => kernel.scale(new Block(store, offset, 4, 4, 1, stride), 0, -9, 9)).toThrow(
      /outside its array/,
    );
  }
});

test("two SharedArrayBuffers overlap if they are one memory, and only then", () => {
  const [memory, other] = [new SharedArrayBuffer(64), new SharedArrayBuffer(64)];
  const square = (buffer, start = 0) => ({
    data: new Float64Array(buffer, start, 4),
    shape: [2, 2],
  });
  const A = square(memory);
  A.data.set([1, 2, 3, 4]);
  const twin = structuredClone(memory);
  expect(thrownBy(() => gemm(1, A, A, 0, square(twin, 16)))).toMatchObject({ code: "SHAPE" });
  expect([...new Float64Array(memory)]).toEqual([1, 2, 3, 4, 0, 0, 0, 0]);
  for (const C of [square(twin, 32), square(other)]) {
    gemm(1, A, A, 0, C);
    expect([...C.data]).toEqual([7, 10, 15, 22]);
  }
});
