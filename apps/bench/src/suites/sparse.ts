import { logPfaffian } from "@ltlt/pfaffian";
import { probe } from "../child";
import { checkLogarithm } from "../problems/checks";
import { latticeProblem } from "../problems/lattice";
import { against, contender, race } from "../race";
import { memory } from "./process";
import type { Suite } from "./suite";

/** Each sample takes seconds. */
const MOST_SAMPLES = 3;

function latticeSuite(what: string, dimensions: number, defaultSizes: number[]): Suite {
  return {
    summary: `logPfaffian of ${what} with this side, against CHOLMOD's analysis and factorization`,
    defaultSizes,
    dtypes: ["float64"],
    measure: ({ size }, { cholmod }, rules) =>
      ["natural", "renumbered"].flatMap((numbering) => {
        const { S, pfaffian } = latticeProblem(size, dimensions, numbering !== "natural");
        const ours = contender({
          name: "logPfaffian",
          library: "ltlt",
          n: S.order,
          run: () => logPfaffian(S),
          check: (got) => checkLogarithm(got, pfaffian, 1e-12 * S.order),
        });
        const entries = (cholmod ? [ours, cholmod(S)] : [ours]).map((entry) => ({
          ...entry,
          name: `${entry.name}, ${numbering}`,
        }));
        return race(against(`CHOLMOD, ${numbering}`, entries), {
          ...rules,
          samples: Math.min(rules.samples, MOST_SAMPLES),
        });
      }),
  };
}

export const sparseSuite = latticeSuite("a sparse board", 2, [256]);
export const cubeSuite = latticeSuite("a sparse cube", 3, [24]);

export const sparseMemorySuite: Suite = {
  summary: "the peak memory of a process that builds a board with this side, and takes logPfaffian",
  defaultSizes: [512],
  dtypes: ["float64"],
  measure: (which) => [
    memory("whole process", which.size ** 2, probe("sparse-memory", which, [String(which.size)])),
  ],
};
