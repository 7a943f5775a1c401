import * as library from "@ltlt/pfaffian";
import { afterAll, expect, test, vi } from "vitest";

// Test files share their modules, so this one loads copies that call the spy.
const factorSparse = vi.fn(library.factorSparse);
vi.doMock("@ltlt/pfaffian", () => ({ ...library, factorSparse }));
vi.resetModules();
const { DimerModel, IsingModel } = await import("../src/index");
const { graphOf, grid } = await import("./graphs");
afterAll(() => {
  vi.doUnmock("@ltlt/pfaffian");
  vi.resetModules();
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
