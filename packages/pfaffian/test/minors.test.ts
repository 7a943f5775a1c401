import {
  DTYPES,
  isSingle,
  minus,
  modulus,
  pfaffianByMinors,
  Random,
  thrownBy,
  times,
} from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { logPfaffianMinors, pfaffianMinors } from "../src";

import { valueAt } from "./values";

describe.each(DTYPES)("%s", (dtype) => {
  const bound = isSingle(dtype) ? 5e-3 : 1e-9;

  test("minors of mixed lengths", () => {
    const random = new Random(5, dtype);
    const A = random.skew(9);
    const lists = Array.from({ length: 60 }, (_, k) =>
      k % 7 ? random.permutation(9).slice(0, k % 9) : [3, 1, 3, 2],
    );
    const upper = A.map((x, i, j) => (i < j ? x : Number.NaN)).as(dtype);
    const [values, logs] = [
      pfaffianMinors(upper, lists, { triangle: "upper" }),
      logPfaffianMinors(A.as(dtype), lists),
    ];
    for (const [k, list] of lists.entries()) {
      for (const value of [
        valueAt(values, k, dtype),
        times(valueAt(logs.sign, k, dtype), Math.exp(logs.logAbs[k])),
      ]) {
        expect(modulus(minus(value, pfaffianByMinors(A, list)))).toBeLessThan(bound / 100);
      }
    }
    expect(
      thrownBy(() =>
        pfaffianMinors(A.as(dtype), [
          [0, 1],
          [2, 9],
        ]),
      ),
    ).toMatchObject({ code: "SHAPE", index: 1 });
  });
});
