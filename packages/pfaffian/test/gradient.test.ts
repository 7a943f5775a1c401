import {
  DTYPES,
  epsilonOf,
  isSingle,
  minus,
  modulus,
  over,
  Plain,
  pfaffianByMinors,
  Random,
  thrownBy,
  times,
} from "@ltlt/testing";
import { expect, test } from "vitest";
import {
  logPfaffianGradient,
  logPfaffianGradientBatch,
  pfaffianGradient,
  pfaffianGradientBatch,
} from "../src";
import { valueAt } from "./values";

/** Pf is linear in each entry, with a signed minor as the coefficient. */
function cofactors(A) {
  const without = (i, j) => [...Array(A.rows).keys()].filter((k) => k !== i && k !== j);
  return Plain.skew(A.rows, (i, j) => times((-1) ** (i + j), pfaffianByMinors(A, without(i, j))));
}

test.each(DTYPES)("%s: the gradient of Pf is the cofactors, at singular matrices too", (dtype) => {
  const random = new Random(1, dtype);
  for (let trial = 0; trial < 54; trial++) {
    const A = random.skew(trial % 9, () => trial < 18 || random.below(5) < 2);
    expect(cofactors(A).distance(pfaffianGradient(A.as(dtype)))).toBeLessThan(
      64 * epsilonOf(dtype),
    );
  }
  const singular = random.skew(8, (i, j) => i < 3 === j < 3);
  expect(cofactors(singular).largest()).toBeGreaterThan(0.01);
  expect(cofactors(singular).distance(pfaffianGradient(singular.as(dtype)))).toBeLessThan(
    64 * epsilonOf(dtype),
  );
});

test.each(DTYPES)("%s: the gradient of ln Pf is the cofactors over Pf", (dtype) => {
  const A = new Random(2, dtype).skew(6);
  const value = pfaffianByMinors(A);
  const expected = cofactors(A).map((x) => over(x, value));
  expect(expected.distance(logPfaffianGradient(A.as(dtype)))).toBeLessThan(
    64 * epsilonOf(dtype) * expected.largest() ** 2,
  );
  expect(thrownBy(() => logPfaffianGradient(new Plain(2, 2).as(dtype)))).toMatchObject({
    code: "SINGULAR",
  });
});

test("entries far apart in size survive", () => {
  const G = pfaffianGradient(
    Plain.skew(4, (i, j) => (i === 1 ? -1e200 : i === 3 && j === 2 ? -1e-200 : 0)).as("float64"),
  );
  expect([G.get(0, 1), G.get(2, 3)]).toEqual([1e-200, 1e200]);
});

test.each(DTYPES)("%s: gradients of a batch", (dtype) => {
  const bound = isSingle(dtype) ? 5e-3 : 1e-9;
  const random = new Random(6, dtype);
  const members = [random.skew(4), random.skew(4), new Plain(4, 4)];
  const inputs = members.map((A) => A.as(dtype));
  const [plain, log] = [
    pfaffianGradientBatch(inputs),
    logPfaffianGradientBatch(inputs.slice(0, 2)),
  ];
  expect(plain).toMatchObject({ shape: [3, 4, 4], dtype });
  // ∂Pf/∂A[0][1] = A[2][3]
  for (const k of [0, 1]) {
    expect(
      modulus(minus(valueAt(plain.data, 16 * k + 1, dtype), members[k].get(2, 3))),
    ).toBeLessThan(bound);
    expect(
      modulus(
        minus(
          times(valueAt(log.data, 16 * k + 1, dtype), pfaffianByMinors(members[k])),
          members[k].get(2, 3),
        ),
      ),
    ).toBeLessThan(bound);
  }
  expect(thrownBy(() => logPfaffianGradientBatch(inputs))).toMatchObject({
    code: "SINGULAR",
    index: 2,
  });
});
