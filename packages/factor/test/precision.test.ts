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

function search(terms, neededPlanes) {
  const passes = [];
  const rung = {
    schedule: { sequence: Int32Array.of(0, 1), terms },
    factor: (_, planes) => (passes.push(planes) && planes >= neededPlanes ? { planes } : undefined),
  };
  const error = thrownBy(() => raisePrecision(rung, { graph }, { bits: 100, shortfall: () => 0 }));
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
