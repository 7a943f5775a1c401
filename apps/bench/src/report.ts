// The shape of the JSON output. The site's performance page is drawn from it.
import type { Dtype, InstructionSet } from "@ltlt/kernels";

export type Library = "ltlt" | "OpenBLAS" | "PFAPACK" | "CHOLMOD" | "FLINT" | "SciPy" | "Node";

/** One run of a suite. Results with equal cases were taken in turn, and can be compared. */
export interface Case {
  readonly suite: string;
  readonly size: number;
  readonly dtype: Dtype;
  readonly backend: "native" | "wasm";
  readonly instructionSet: InstructionSet;
  readonly threads: number;
}

export interface Measurement {
  readonly name: string;
  readonly library: Library;
  /** The order of the matrix: the case's size, unless the suite compares orders. */
  readonly n: number;
  /** Seconds are per call; in the batch suite per matrix, and in the updater suite per move. */
  readonly unit: "seconds" | "bytes";
  readonly median: number;
  /** The quartiles of the samples. */
  readonly low: number;
  readonly high: number;
  readonly samples: number;
  readonly gflops: number | null;
  /** The name of the result, in the same case, by whose median `ratio` divides this one. */
  readonly baseline: string | null;
  readonly ratio: number | null;
  readonly models?: readonly Model[];
}

/** Not a measurement on so many cores: what the times of a call's tasks allow. Shares are of its time on one thread. */
export interface Model {
  readonly cores: number;
  /** The time outside all tasks. */
  readonly serialShare: number;
  /** That, and the longest task of each job. */
  readonly longestChain: number;
  readonly speedup: number;
}

export interface Result extends Case, Measurement {}

/** The paper expects `faster` to beat `slower`. It does here if `speedup` is above 1. */
export interface Claim extends Case {
  readonly claim: string;
  readonly faster: string;
  readonly slower: string;
  readonly speedup: number;
}

export interface Verdict {
  readonly target: string;
  readonly bound: "at most" | "at least" | "below";
  readonly limit: number;
  readonly value: number | null;
  readonly status: "met" | "missed" | "not measured";
}

export interface Report {
  readonly command: string;
  readonly date: string;
  readonly machine: {
    readonly cpu: string;
    readonly cores: number;
    readonly memoryGiB: number;
    readonly platform: string;
  };
  readonly versions: {
    readonly ltlt: string;
    readonly commit: string | null;
    readonly node: string;
    readonly openblas: string | null;
    readonly openblasCore: string | null;
  };
  /** What was left out, and why. */
  readonly notes: readonly string[];
  /** Cases that threw or gave a wrong answer. They have no results. */
  readonly failures: readonly string[];
  readonly results: readonly Result[];
  readonly claims: readonly Claim[];
  /** Empty without `--report`. */
  readonly targets: readonly Verdict[];
}

export function describeCase({ size, dtype, instructionSet, threads }: Case): string {
  return `n = ${size}, ${dtype}, ${instructionSet}, ${threads} thread${threads > 1 ? "s" : ""}`;
}

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}
