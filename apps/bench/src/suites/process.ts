// Suites that need a process of their own.
import { probe } from "../child";
import { checkVector } from "../problems/checks";
import { TYPES } from "../problems/numbers";
import { against, contender, race, spread } from "../race";
import type { Measurement } from "../report";
import type { Suite } from "./suite";

const CALLS = 100_000;

export function memory(name: string, n: number, bytes: number, inputBytes?: number): Measurement {
  return {
    name,
    library: "ltlt",
    n,
    unit: "bytes",
    ...spread([bytes]),
    gflops: null,
    baseline: inputBytes ? "input" : null,
    ratio: inputBytes ? bytes / inputBytes : null,
  };
}

export const memorySuite: Suite = {
  summary: "logPfaffian's peak memory beyond its input, with and without overwrite",
  defaultSizes: [2048],
  measure(which) {
    const { size: n, dtype } = which;
    const input = n * n * TYPES[dtype].parts * TYPES[dtype].Storage.BYTES_PER_ELEMENT;
    const peak = (overwrite: boolean): number =>
      probe("peak-memory", which, [dtype, n, overwrite].map(String));
    return [
      memory("logPfaffian", n, peak(false), input),
      memory("logPfaffian, overwrite", n, peak(true), input),
      memory("input", n, input, input),
    ];
  },
};

export const growthSuite: Suite = {
  summary: "the growth of resident memory over 100,000 calls of logPfaffian",
  defaultSizes: [16],
  measure(which) {
    const args = [which.dtype, which.size, CALLS].map(String);
    // Left alone, V8 enlarges its nursery in steps, which would look like a leak.
    const flags = ["--min-semi-space-size=1", "--max-semi-space-size=1"];
    return [memory("growth", which.size, probe("memory-growth", which, args, flags))];
  },
};

export const startupSuite: Suite = {
  summary: "a Node process that imports @ltlt/pfaffian and makes one 4×4 call, against a bare one",
  defaultSizes: [4],
  hasFixedSize: true,
  dtypes: ["float64"],
  measure(which, _, rules) {
    const check = (printed: number): void => checkVector([printed], [8], "float64");
    const entries = [
      { name: "import and first call", library: "ltlt", run: () => probe("first-call", which) },
      { name: "bare Node", library: "Node", run: () => probe("bare", which) },
    ] as const;
    const contenders = entries.map((entry) => contender({ ...entry, n: 4, check }));
    // The difference of two noisy times needs more samples than either does.
    return race(against("bare Node", contenders), { ...rules, samples: 3 * rules.samples });
  },
};
