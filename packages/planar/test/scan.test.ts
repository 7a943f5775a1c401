import { factorSparse } from "@ltlt/pfaffian";
import { expect, test, vi } from "vitest";
import { DimerModel, IsingModel } from "../src/index";
import { graphOf, grid } from "./graphs";

vi.mock("@ltlt/pfaffian", async (original) => {
  const library = await original();
  return { ...library, factorSparse: vi.fn(library.factorSparse) };
});

test("a scan analyses its graph once for each kind of model", () => {
  const plan = grid(6, 6);
  const graph = graphOf(plan);
  for (const step of [1, 2, 3]) {
    const ising = new IsingModel(
      graph,
      plan.edges.map((_, k) => step * ((k % 3) - 1)),
    );
    const dimers = new DimerModel(
      graph,
      plan.edges.map((_, k) => (k === step ? 0 : step)),
    );
    for (const model of [ising, dimers]) model.logPartition();
    ising.bondCorrelations();
    ising.correlation(0, 2);
    dimers.probabilities();
  }
  expect(factorSparse).toHaveBeenCalledTimes(2);
});
