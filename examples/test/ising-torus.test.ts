import { expect, test } from "vitest";
import { isingTorus, kaufman } from "../ising-torus";

test.each([
  [3, 0.3],
  [4, 0.6],
  [9, 0.44],
  [48, 0.45],
  [48, 2],
])("four Pfaffians agree with Kaufman at side %i and β = %d", (side, beta) => {
  const [got, expected] = [isingTorus(side, beta), kaufman(side, beta)];
  expect(got.logZ).toBeCloseTo(expected.logZ, 9);
  expect(got.energy).toBeCloseTo(expected.energy, 10);
});
