// A walker gives right ratios or SINGULAR, however close it comes to a singular matrix.
import {
  DTYPES,
  denseOf,
  gas,
  isSingle,
  logDistance,
  logPfaffianBySchur,
  minus,
  modulus,
  Plain,
  Random,
  thrownBy,
  times,
} from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { PfaffianUpdater } from "../src";

function withRow(A, i, entry) {
  const B = Plain.of(A);
  for (let j = 0; j < B.rows; j++) if (j !== i) B.setSkew(i, j, entry(j));
  return B;
}

/** The Pfaffian is linear in a row, so scaling one has a known ratio. */
function worstRatioError(walker, A, dtype) {
  const errors = Array.from({ length: A.rows }, (_, i) => {
    const row = withRow(A, i, (j) => times(A.get(i, j), -0.5)).row(i, dtype);
    return modulus(minus(walker.propose(i, row), -0.5));
  });
  return Math.max(...errors);
}

describe.each(DTYPES)("%s", (dtype) => {
  const graded = (A, exponentOf) =>
    A.map((x, i, j) => times(x, 2 ** (exponentOf(i) + exponentOf(j))));

  test("equal rows are refused, at the start and after a move, in any scaling", () => {
    const random = new Random(1, dtype);
    for (let trial = 0; trial < 40; trial++) {
      const n = [4, 6, 12, 40][trial % 4];
      const [p, q] = random.permutation(n);
      const A = random.skew(n);
      // The scale makes round-off into a ratio near 1.
      const scale = trial % 3 === 0 ? 2 ** (isSingle(dtype) ? 22 : 51) : 1;
      const B = withRow(A, p, (j) => times(A.get(q, j), scale));
      expect(thrownBy(() => new PfaffianUpdater(B.as(dtype)))).toMatchObject({ code: "SINGULAR" });
      const walker = new PfaffianUpdater(A.as(dtype));
      for (const propose of [
        () => walker.propose(p, B.row(p, dtype)),
        () => walker.proposeRows([p], [B.row(p, dtype)]),
      ]) {
        propose();
        expect(thrownBy(() => walker.accept())).toMatchObject({ code: "SINGULAR" });
      }
      expect(logDistance(walker.logPfaffian(), logPfaffianBySchur(A))).toBeLessThan(
        isSingle(dtype) ? 1e-3 : 1e-11,
      );
    }
  });

  test("a row that is the rounded sum of two others is refused", () => {
    const random = new Random(2, dtype);
    for (const n of [4, 8, 30]) {
      const A = random.skew(n);
      const sum = A.plus(A.map((_, i, j) => A.get((i + 1) % n, j)));
      expect(
        thrownBy(() => new PfaffianUpdater(withRow(A, 0, (j) => sum.get(1, j)).as(dtype))),
      ).toMatchObject({ code: "SINGULAR" });
    }
  });

  test("a badly graded matrix works", () => {
    const random = new Random(3, dtype);
    const step = isSingle(dtype) ? 4 : 30;
    const A = graded(random.skew(12), (i) => step * (((5 * i) % 12) - 6));
    const walker = new PfaffianUpdater(A.as(dtype));
    expect(worstRatioError(walker, A, dtype)).toBeLessThan(isSingle(dtype) ? 1e-4 : 1e-12);
  });
});

test("a gas whose clusters are weakly linked works", () => {
  for (const seed of [1, 2, 3, 4]) {
    const walker = new PfaffianUpdater(denseOf(gas(16, 0.05, seed)));
    expect(worstRatioError(walker, Plain.of(walker.matrix()), "float64")).toBeLessThan(1e-6);
  }
});

test.each([2, 5, 50])(
  "down to 1e-12 of the Pfaffian in steps of 1/%i, and back, leaves no trace",
  (step) => {
    const random = new Random(step);
    for (const n of [8, 32]) {
      const A = random.skew(n);
      const walker = new PfaffianUpdater(A.as("float64"));
      const depth = Math.floor(12 / Math.log10(step));
      for (let k = 1; k <= 2 * depth; k++) {
        const gap = step ** -Math.min(k, 2 * depth - k);
        walker.propose(
          2,
          withRow(A, 2, (j) => (1 - gap) * A.get(5, j).re + gap * A.get(2, j).re).row(2, "float64"),
        );
        walker.accept();
      }
      expect(worstRatioError(walker, A, "float64")).toBeLessThan(1e-7);
      expect(logDistance(walker.logPfaffian(), logPfaffianBySchur(A))).toBeLessThan(1e-7);
    }
  },
);
