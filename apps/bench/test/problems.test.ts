import { logDistance, Plain, pfaffianByMinors, toLogarithm } from "@ltlt/testing";
import { expect, test } from "vitest";
import { boardProblem } from "../src/problems/board";
import { checkLogarithm, checkVector, negatedIfOdd } from "../src/problems/checks";
import { TYPES } from "../src/problems/numbers";
import { skewProblem, transposed } from "../src/problems/skew";

test.each(Object.keys(TYPES))("a %s problem's Pfaffian is that of the definition", (dtype) => {
  for (const n of [2, 4, 6, 8]) {
    const problem = skewProblem(dtype, n);
    for (const { A, pfaffian } of [problem, transposed(problem)]) {
      expect(logDistance(toLogarithm(pfaffianByMinors(A)), pfaffian)).toBeLessThan(1e-5);
    }
  }
});

test("a problem is dense and exactly skew-symmetric", () => {
  const { A } = skewProblem("float64", 128);
  expect(A.data.filter((x) => x === 0)).toHaveLength(128);
  expect(
    A.transpose()
      .copy()
      .data.every((x, k) => x === -A.data[k]),
  ).toBe(true);
});

test("a board's Pfaffian counts its tilings", () => {
  const { band, pfaffian } = boardProblem(4, 3);
  const A = Plain.skew(12, (i, j) => (i - j <= 4 ? band.get(i - j, j) : 0));
  expect(pfaffianByMinors(A).re).toBe(11);
  expect(logDistance(pfaffian, toLogarithm(11))).toBeLessThan(1e-14);
});

test("checks refuse a wrong sign, a wrong size and NaN", () => {
  const right = { sign: 1, logAbs: 2 };
  checkLogarithm(negatedIfOdd(right, 2), right, 1e-8);
  for (const wrong of [
    negatedIfOdd(right, 1),
    { sign: 1, logAbs: 2.001 },
    { sign: 1, logAbs: NaN },
  ]) {
    expect(() => checkLogarithm(wrong, right, 1e-8)).toThrow("expected");
  }
  for (const wrong of [[1, 2.001], [NaN, 2], [1]]) {
    expect(() => checkVector(wrong, [1, 2], "float64")).toThrow("relative error");
  }
});
