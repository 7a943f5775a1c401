import type { Storage } from "@ltlt/matrix";

export type Run = (frame: Float64Array, ...arrays: Storage[]) => number;

/** See inner/glue.c. */
export interface Addon {
  readonly avx512?: Run;
  readonly avx2?: Run;
  readonly neon?: Run;
  lend(array: Storage): number;
  reclaim(ticket: number): void;
  prepare(array: Storage): number;
}

export function openAddon(path: string): Addon {
  const module = { exports: {} };
  process.dlopen(module, path);
  return module.exports as Addon;
}
