// The search for a precision, on a rung that stands in for matrices too large to test with.
import { thrownBy } from "@ltlt/testing";
import { expect, test } from "vitest";
import { raisePrecision } from "../src/ladder/precision";

const graph = {
  order: 2,
  starts: Int32Array.of(0, 1, 2),
  neighbours: Int32Array.of(1, 0),
  parts: 1,
  values: Float64Array.of(1, -1),
};

/** A stopped pass tells its reach, if there is a function for that. */
function search(terms, neededPlanes, { bits = 200, reachOf } = {}) {
  const passes = [];
  const rung = {
    schedule: () => ({ sequence: Int32Array.of(0, 1), terms }),
    factor(_, planes) {
      passes.push(planes);
      return planes >= neededPlanes ? { pfaffian: 1 } : { reach: reachOf?.(planes) };
    },
  };
  const error = thrownBy(() => raisePrecision(rung, { graph }, { bits, shortfall: () => 0 }));
  return { passes, error };
}

test("a pass past the limit of work is not begun", () => {
  expect(search(1e12, 0)).toMatchObject({
    passes: [],
    error: { code: "TOO_LARGE", message: expect.stringMatching(/needs \d+ bits/) },
  });
});

test("the planes reach 65,536 bits, and end before their products could round", () => {
  expect(search(10, 3200).error).toBeUndefined();
  const { passes, error } = search(10, 4001);
  expect([error.code, Math.max(...passes)]).toEqual(["TOO_LARGE", 3900]);
});

test("but a few planes are allowed at any size", () => {
  expect(search(1e13, 0, { bits: 95 })).toEqual({ passes: [9], error: undefined });
});

test("a uniform chain takes one whole pass, with few planes to spare", () => {
  const { passes } = search(1e6, 1000, { reachOf: (planes) => (planes - 3) / 997 });
  expect(passes.at(-1)).toBeLessThan(1030);
  expect(passes.at(-2)).toBeLessThanOrEqual(passes.at(-1) / 1.25);
  expect(passes.length).toBeLessThan(7);
});

test("whatever the reaches suggest, nothing within an eighth of the limit is refused", () => {
  const guides = [undefined, () => 1, () => 0.5, (planes) => planes / 1e6, (planes) => 1 / planes];
  for (const reachOf of guides) {
    for (let needed = 20; needed <= 3900; needed = Math.ceil(1.1 * needed))
      expect(search(3e13 / 8 / needed ** 2, needed, { reachOf }).error).toBeUndefined();
  }
});

test("a chain that is far past the limit is refused after a small share of it", () => {
  const [terms, reachOf] = [3e7, (planes) => planes / 3000];
  const { passes, error } = search(terms, 3000, { reachOf });
  const work = passes.reduce((sum, planes) => sum + terms * planes ** 2 * reachOf(planes), 0);
  expect([error.code, work < 3e13 / 10]).toEqual(["TOO_LARGE", true]);
});
