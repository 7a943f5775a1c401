import {
  DTYPES,
  isSingle,
  LAYOUTS,
  layOut,
  logDistance,
  logPfaffianBySchur,
  minus,
  modulus,
  Plain,
  pfaffianByMinors,
  Random,
  thrownBy,
} from "@ltlt/testing";
import { expect, test } from "vitest";
import { logPfaffianBand, pfaffianBand } from "../src";

/** LAPACK's band storage. Its unused corner holds NaN. */
function bandOf(A, k, triangle) {
  return new Plain(k + 1, A.rows, (d, j) => {
    const i = triangle === "lower" ? j + d : j + d - k;
    return i >= 0 && i < A.rows ? A.get(i, j) : Number.NaN;
  });
}

test.each(DTYPES)("%s: agrees with a dense elimination", (dtype) => {
  const random = new Random(1, dtype);
  for (const [n, k] of [
    [2, 1],
    [6, 1],
    [6, 9],
    [14, 2],
    [30, 7],
    [42, 16],
    [70, 33],
    [50, 49],
  ]) {
    const A = random.skew(n, (i, j) => i - j <= k);
    for (const triangle of ["lower", "upper"]) {
      const band = layOut(bandOf(A, k, triangle), dtype, LAYOUTS[random.below(LAYOUTS.length)]);
      expect(logDistance(logPfaffianBand(band, { triangle }), logPfaffianBySchur(A))).toBeLessThan(
        1e-11,
      );
    }
  }
});

test.each(DTYPES.filter((dtype) => !isSingle(dtype)))(
  "%s: is stable when pivots vanish",
  (dtype) => {
    const random = new Random(2, dtype);
    for (let trial = 0; trial < 200; trial++) {
      const [n, k] = [random.below(9), random.below(6)];
      const A = random.skew(n, (i, j) => i - j <= k && random.below(2) === 0);
      const error = minus(pfaffianBand(bandOf(A, k, "lower").as(dtype)), pfaffianByMinors(A));
      expect(modulus(error)).toBeLessThan(1e-14);
    }
  },
);

test("bad storage is refused with its place", () => {
  expect(
    thrownBy(() =>
      pfaffianBand([
        [0, 1],
        [0, 0],
      ]),
    ),
  ).toMatchObject({ code: "NOT_SKEW", row: 0, column: 1 });
  expect(
    thrownBy(() =>
      pfaffianBand(
        [
          [0, Number.NaN],
          [0, 0],
        ],
        { triangle: "upper" },
      ),
    ),
  ).toMatchObject({ code: "NOT_FINITE", row: 0, column: 1 });
  expect(thrownBy(() => pfaffianBand({ data: [], shape: [0, 2] }))).toMatchObject({
    code: "SHAPE",
  });
});
