import { backend, configure, type Dtype, type InstructionSet } from "@ltlt/kernels";
import type { Case } from "./report";
import { SUITES } from "./suites";

export const BACKENDS = ["native", "wasm", "avx512", "avx2", "neon", "simd128", "relaxed-simd"];

/** A case as it is asked for: `backend` is one of BACKENDS, and is resolved by loading it. */
export interface Job {
  readonly suite: string;
  readonly size: number;
  readonly dtype: Dtype;
  readonly backend: string;
  readonly threads: number;
  readonly skipsPfapack?: boolean;
}

export interface Selection {
  readonly suites: readonly string[];
  readonly sizes?: readonly number[];
  readonly types: readonly Dtype[];
  readonly backends?: readonly string[];
  readonly threads: readonly number[];
}

/** Every combination that the suites support, and a note for each type that one does not. */
export function planOf(selection: Selection): { jobs: Job[]; notes: string[] } {
  const sets = new Set(selection.backends?.map((name) => load(name).instructionSet));
  if (sets.size === 0) sets.add(backend().instructionSet);
  const [jobs, notes]: [Job[], string[]] = [[], []];
  for (const suite of selection.suites) {
    const { defaultSizes, hasFixedSize, dtypes } = SUITES[suite];
    const sizes = (!hasFixedSize && selection.sizes) || defaultSizes;
    for (const dtype of selection.types) {
      if (dtypes && !dtypes.includes(dtype)) {
        notes.push(`The ${suite} suite does not run in ${dtype}.`);
        continue;
      }
      for (const set of sets) {
        for (const threads of selection.threads) {
          jobs.push(...sizes.map((size) => ({ suite, size, dtype, backend: set, threads })));
        }
      }
    }
  }
  return { jobs, notes };
}

/** Sets the library up for a job, and says what that came to. */
export function enter({ suite, size, dtype, backend: choice, threads }: Job): Case {
  const { name, instructionSet } = load(choice);
  configure({ threads });
  if (backend().threads !== threads) throw new Error(`ltlt cannot run ${threads} threads`);
  return { suite, size, dtype, backend: name, instructionSet, threads };
}

function load(choice: string): ReturnType<typeof backend> {
  const isBackend = choice === "native" || choice === "wasm";
  configure(isBackend ? { backend: choice } : { instructionSet: choice as InstructionSet });
  return backend();
}
