import { Plain, pfaffianByMinors, Random, thrownBy } from "@ltlt/testing";
import { expect, test } from "vitest";
import { pfaffianExact } from "../src";

test("agrees with expansion by minors, where pivots vanish too", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 110; trial++) {
    const A = Plain.skew(trial % 11, () => (random.below(2) ? random.below(19) - 9 : 0));
    const expected = BigInt(pfaffianByMinors(A).re);
    expect(pfaffianExact(A.as("float64"))).toBe(expected);
    const lower = A.map((x, i, j) => (i > j ? x : 0.5));
    expect(pfaffianExact(lower.as("float64"), { triangle: "lower" })).toBe(expected);
    expect(pfaffianExact(lower.transpose().as("float64"), { triangle: "upper" })).toBe(
      expected * (-1n) ** BigInt(A.rows >> 1),
    );
  }
});

test("bigints stay whole", () => {
  const [a, b] = [2n ** 70n + 1n, 2n ** 62n + 3n];
  expect(
    pfaffianExact([
      [0, a, 1, 0],
      [-a, 0, 0, 1],
      [-1, 0, 0, b],
      [0, -1, -b, 0],
    ]),
  ).toBe(a * b - 1n);
  expect(
    pfaffianExact({ data: BigInt64Array.of(0n, b, -b, 0n), shape: [2, 2], stride: [1, 2] }),
  ).toBe(-b);
});

test.each([
  [0.5, "BAD_OPTION", /integer at \(0, 1\)/],
  [2 ** 53, "BAD_OPTION", /bigint/],
  [Number.NaN, "NOT_FINITE", /NaN/],
  [2, "NOT_SKEW", /\(0, 1\) is 2/],
])("refuses %s", (value, code, message) => {
  expect(
    thrownBy(() =>
      pfaffianExact([
        [0, value],
        [-1, 0],
      ]),
    ),
  ).toMatchObject({ code, message: expect.stringMatching(message) });
});
