import { scratch, withScratch } from "@ltlt/kernels/internal";
import { DTYPES, epsilonOf, modulus, Random } from "@ltlt/testing";
import { expect, test } from "vitest";
import { Matrix } from "../src";
import { loadTable } from "../src/walkers/core/load";
import { Occupation } from "../src/walkers/lattice/occupation";
import { LatticeState } from "../src/walkers/lattice/state";

test.each(DTYPES)("both residuals of a %s lattice notice a wrong entry in any block", (dtype) => {
  const F = Matrix.from(new Random(3, dtype).skew(12).as(dtype));
  const { table, largest } = loadTable(F, {}, 4);
  const state = new LatticeState(table, largest, new Occupation([7, 2, 9, 4, 0, 11], 12));
  const residualOf = (form) =>
    withScratch(() => {
      const [x, y] = [scratch(dtype, 12), scratch(dtype, 12)];
      for (let i = 0; i < 12; i++) x.set(i, 0, 1 - i / 24);
      state[form](x, y);
      return Math.max(...Array.from({ length: 12 }, (_, i) => modulus(x.get(i))));
    });
  // Two occupied sites, one of each kind, and two empty ones.
  for (const [i, j] of [
    [7, 2],
    [9, 3],
    [8, 1],
  ]) {
    withScratch(() => state.refactor());
    for (const form of ["residual", "transposedResidual"])
      expect(residualOf(form)).toBeLessThan(1000 * epsilonOf(dtype));
    table.M.set(i, j, modulus(table.M.get(i, j)) + 1);
    for (const form of ["residual", "transposedResidual"])
      expect(residualOf(form)).toBeGreaterThan(0.01);
  }
});
