import { epsilonOf, Plain, Random, thrownBy } from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { exponential } from "../src";

function bySeries(A, t) {
  let [sum, term] = [Plain.identity(A.rows), Plain.identity(A.rows)];
  for (let k = 1; k < 40; k++) {
    term = term.times(A).map((x) => (x.re * t) / k);
    sum = sum.plus(term);
  }
  return sum;
}

describe.each(["float64", "float32"])("%s", (dtype) => {
  test.each([0, 1, 2, 7, 40])("order %i agrees with the series, and stays orthogonal", (n) => {
    const A = new Random(n, dtype).skew(n);
    const bound = 8 * (n + 1) * epsilonOf(dtype);
    const E = exponential(A.as(dtype), -0.4);
    expect(E.dtype).toBe(dtype);
    expect(bySeries(A, -0.4).distance(E)).toBeLessThan(bound);
    const late = Plain.of(exponential(A.as(dtype), 1e12));
    expect(late.times(late.transpose()).distance(Plain.identity(n))).toBeLessThan(bound);
    expect(Plain.identity(n).distance(exponential(A.as(dtype), 0))).toBe(0);
  });
});

test("a plane turns by t times its entry, and a tiny turn keeps its digits", () => {
  const upper = [
    [0, 0, 2],
    [9, 0, 0],
    [9, 9, 0],
  ];
  const E = exponential(upper, undefined, { triangle: "upper" });
  const [c, s] = [Math.cos(2), Math.sin(2)];
  const rows = [
    [c, 0, s],
    [0, 1, 0],
    [-s, 0, c],
  ];
  expect(new Plain(3, 3, (i, j) => rows[i][j]).distance(E)).toBeLessThan(1e-15);
  const A = new Random(1).skew(6);
  expect(exponential(A.as("float64"), 1e-30).get(4, 1) * 1e30).toBeCloseTo(A.get(4, 1).re, 13);
});

test("bad input is refused", () => {
  const A = Plain.skew(2, () => 1e10);
  for (const [call, code] of [
    [() => exponential(A.as("complex128"), 1), "BAD_OPTION"],
    [() => exponential(A.as("float64"), 1, { computeQ: false }), "BAD_OPTION"],
    [() => exponential(A.as("float64"), Number.NaN), "NOT_FINITE"],
    [() => exponential(A.as("float64"), 1e300), "NOT_FINITE"],
    [() => exponential(Plain.identity(2).as("float64"), 1), "NOT_SKEW"],
  ])
    expect(thrownBy(call)).toMatchObject({ code });
});
