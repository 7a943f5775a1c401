import {
  DTYPES,
  isComplex,
  modulus,
  Plain,
  pfaffianByMinors,
  Random,
  thrownBy,
} from "@ltlt/testing";
import { expect, test } from "vitest";
import { logPfaffian, logPfaffianBatch, pfaffian, pfaffianBatch } from "../src";

const flat = (values) => values.flatMap((x) => (typeof x === "number" ? [x] : [x.re, x.im]));

function stackOf(members, dtype) {
  const { data, shape } = members[0];
  const all = new data.constructor(members.length * data.length);
  for (const [k, member] of members.entries()) all.set(member.data, k * data.length);
  return { data: all, shape: [members.length, ...shape], dtype };
}

test.each(DTYPES)("%s: a batch equals its members, singular ones too", (dtype) => {
  for (const n of [0, 2, 5, 6, 18, 130]) {
    const random = new Random(n, dtype);
    const members = Array.from({ length: 5 }, (_, k) =>
      random.skew(n, (_i, j) => k !== 2 || j > 0).as(dtype),
    );
    const logs = members.map((A) => logPfaffian(A));
    for (const input of [members, stackOf(members, dtype)]) {
      expect([...pfaffianBatch(input)]).toEqual(flat(members.map((A) => pfaffian(A))));
      const { sign, logAbs } = logPfaffianBatch(input);
      expect([...sign]).toEqual(flat(logs.map((log) => log.sign)));
      expect([...logAbs]).toEqual(logs.map((log) => log.logAbs));
      expect(sign.length).toBe(isComplex(dtype) ? 10 : 5);
    }
  }
});

test.each(DTYPES)("%s: small integers, which often cancel to a zero pivot", (dtype) => {
  for (const n of [4, 6, 8]) {
    const random = new Random(n, dtype);
    const plains = Array.from({ length: 200 }, () =>
      Plain.skew(n, () => [-2, -1, 1, 2][random.below(4)]),
    );
    const members = plains.map((A) => A.as(dtype));
    const values = pfaffianBatch(stackOf(members, dtype));
    const exact = plains.map((A) => pfaffianByMinors(A));
    const parts = isComplex(dtype) ? 2 : 1;
    expect(exact.filter((x) => modulus(x) === 0).length).toBeGreaterThan(0);
    expect([...values]).toEqual(flat(members.map((A) => pfaffian(A))));
    for (const [k, x] of exact.entries()) expect(values[k * parts]).toBeCloseTo(x.re ?? x, 3);
  }
});

test("strides: column-major members, backwards, and members that interleave", () => {
  const data = Float64Array.of(0, 1, -1, 0, 0, 2, -2, 0);
  const shape = [2, 2, 2];
  expect([...pfaffianBatch({ data, shape, stride: [4, 1, 2] })]).toEqual([-1, -2]);
  expect([...pfaffianBatch({ data, shape, stride: [-4, 2, 1], offset: 4 })]).toEqual([2, 1]);
  expect([
    ...pfaffianBatch({ data: [0, 0, 3, 4, -3, -4, 0, 0], shape, stride: [1, 4, 2] }),
  ]).toEqual([3, 4]);
  expect(pfaffianBatch([])).toHaveLength(0);
});

test("a bad member is reported by index, far into a batch too", () => {
  const count = 100_000;
  const data = new Float64Array(4 * count).map((_, at) => [0, 1, -1, 0][at % 4] * (1 + (at >> 2)));
  expect(pfaffianBatch({ data, shape: [count, 2, 2] }).every((value, k) => value === k + 1)).toBe(
    true,
  );
  data[4 * 90_001 + 1] = Number.NaN;
  expect(thrownBy(() => pfaffianBatch({ data, shape: [count, 2, 2] }))).toMatchObject({
    code: "NOT_FINITE",
    index: 90_001,
    row: 0,
    column: 1,
    message: expect.stringContaining("member 90001"),
  });
  expect(thrownBy(() => pfaffianBatch([[[0]], []]))).toMatchObject({ code: "SHAPE", index: 1 });
});

test.each(DTYPES)(
  "%s: members that are eliminated abreast have the bits that they have alone",
  (dtype) => {
    for (const n of [2, 4, 6, 14, 32]) {
      const random = new Random(n, dtype);
      // Some are singular, sparse, full of ties, or far out of scale.
      const members = Array.from({ length: 37 }, (_, k) => {
        const A = random.skew(
          n,
          (_i, j) => (k !== 3 || j > 0) && (k % 5 > 0 || random.below(2) === 0),
        );
        return A.map((x) => (k % 7 === 1 ? Math.sign(x.re) : k === 6 ? x.re * 2 ** -110 : x)).as(
          dtype,
        );
      });
      for (const options of [{}, { triangle: "upper" }, { triangle: "lower", estimate: true }]) {
        const logs = members.map((A) => logPfaffian(A, options));
        const { sign, logAbs, relativeError } = logPfaffianBatch(stackOf(members, dtype), options);
        expect([[...sign], [...logAbs]]).toEqual([
          flat(logs.map((log) => log.sign)),
          logs.map((log) => log.logAbs),
        ]);
        for (const [k, error] of relativeError?.entries() ?? []) {
          if (error > 0 && error < 1e-3) expect(error / logs[k].relativeError).toBeCloseTo(1, 1);
        }
      }
      const bad = stackOf(members, dtype);
      const parts = isComplex(dtype) ? 2 : 1;
      for (const [at, value, code] of [
        [0, 1, "NOT_SKEW"],
        [1, 9, "NOT_SKEW"],
        [n, Number.NaN, "NOT_FINITE"],
      ]) {
        const data = bad.data.with((9 * n * n + at + 1) * parts - 1, value);
        expect(thrownBy(() => pfaffianBatch({ ...bad, data }))).toMatchObject({ code, index: 9 });
      }
    }
  },
);
