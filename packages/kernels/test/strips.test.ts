// Passes over a square, cut up as for 3, 8 and 32 threads, against their definitions.
import { Random } from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import {
  copy,
  exchangeRows,
  gatherColumns,
  longestColumn,
  mirrorSkew,
  permuteSquare,
  rehearse,
  STRICTLY_LOWER,
  scale,
  scaleColumns,
  scratch,
  withScratch,
} from "../src/internal";

const n = 515;
const entry = (i, j) => i + n * j + 1;
const places = new Random(1).permutation(n);
const signs = places.map((place) => (place % 3 ? 1 : -1));

function square(valueAt) {
  const A = scratch("float64", n, n);
  const { data } = A.store;
  for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) data[A.position(i, j)] = valueAt(i, j);
  return A;
}

function expectEntries(A, valueAt) {
  const { data } = A.store;
  let wrong = 0;
  for (let j = 0; j < n; j++)
    for (let i = 0; i < n; i++) wrong += +(data[A.position(i, j)] !== valueAt(i, j));
  expect(wrong).toBe(0);
}

describe.each([3, 8, 32])("%i threads", (threads) => {
  /** Each pass must have been cut up. */
  const shared = (pass) =>
    expect(rehearse(threads, pass, 1)[0].length).toBeGreaterThanOrEqual(threads);

  test("copies and multiples", () =>
    withScratch(() => {
      const [A, B] = [square(entry), scratch("float64", n, n)];
      shared(() => copy(A.transposed(), B));
      shared(() => scale(B, 2, STRICTLY_LOWER));
      expectEntries(B, (i, j) => (i > j ? 2 : 1) * entry(j, i));
      shared(() => gatherColumns(A, places, signs, B));
      shared(() => scaleColumns(B, places));
      expectEntries(B, (i, j) => places[j] * signs[j] * entry(i, places[j]));
      shared(() => mirrorSkew(A));
      expectEntries(A, (i, j) => Math.sign(i - j) * entry(Math.max(i, j), Math.min(i, j)));
    }));

  test("permutations and lengths", () =>
    withScratch(() => {
      const [A, B, list] = [square(entry), scratch("float64", n, n), scratch("float64", n)];
      for (const [i, place] of places.entries()) list.set(i, 0, place);
      shared(() => expect(permuteSquare(A, list, B, -1)).toBe(true));
      expectEntries(B, (i, j) => -entry(places[i], places[j]));

      const swaps = places.slice(0, 200).flatMap((place, i) => [i, place]);
      const rows = [...places];
      for (let i = 0; i < 200; i++) [rows[i], rows[places[i]]] = [rows[places[i]], rows[i]];
      shared(() => exchangeRows(B, swaps));
      expectEntries(B, (i, j) => -entry(rows[i], places[j]));

      for (const [i, size] of [3e200, 4e200].entries()) A.set(i, 300, size);
      shared(() => expect(longestColumn(A) / 5e200).toBeCloseTo(1, 14));
      A.set(5, places[400], Number.NaN);
      shared(() => expect(permuteSquare(A, list, B, 1)).toBe(false));
    }));
});
