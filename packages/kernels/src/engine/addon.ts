import type { Storage } from "@ltlt/matrix";

export type Run = (...arrays: (Storage | undefined)[]) => number;

/** See build-time/glue.c. */
export interface Addon {
  readonly avx512?: number;
  readonly avx2?: number;
  readonly neon?: number;
  bind(frame: Float64Array, home?: Storage): Run;
  lend(array: ArrayBufferView): number;
  borrow(ticket: number): ArrayBuffer;
  reclaim(ticket: number): void;
  prepare(array: Storage, alignment: number): number;
  giveWay(): void;
}

export function openAddon(path: string): Addon {
  const module = { exports: {} };
  process.dlopen(module, path);
  return module.exports as Addon;
}
