// An engine as another thread sees it.
import { FRAME } from "../../generated/constants";
import { openAddon } from "./addon";

export const MAX_THREADS = 64;

export type WorkerEngine =
  | { readonly path: string; readonly instructionSet: "avx512" | "avx2" | "neon" }
  | { readonly memory: WebAssembly.Memory; readonly modules: readonly WebAssembly.Module[] };

export type WasmKernel = (frameAddress: number) => number;

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): WasmKernel[] {
  return Object.values(
    new WebAssembly.Instance(module, { env: { memory } }).exports,
  ) as WasmKernel[];
}

/** Where a thread puts a call, and how it then makes it. */
export interface Runner {
  readonly frame: Float64Array;
  readonly run: () => number;
  /** Offers the core to any thread that waits for it, where that can be done. */
  readonly giveWay?: () => void;
}

/** Runs recorded calls on one thread. It needs no arrays: they are lent, or in shared memory. */
export function createRunner(engine: WorkerEngine, thread: number): Runner {
  if ("path" in engine) {
    const addon = openAddon(engine.path);
    const frame = new Float64Array(FRAME.SIZE);
    const bound = addon.bind(frame);
    const run = (): number => {
      frame[FRAME.INSTRUCTION_SET] = addon[engine.instructionSet] as number;
      return bound();
    };
    return { frame, run, giveWay: addon.giveWay };
  }
  const kernels = engine.modules.map((module) => instantiate(module, engine.memory));
  const address = thread * FRAME.SIZE * 8;
  const frame = new Float64Array(engine.memory.buffer, address, FRAME.SIZE);
  return { frame, run: () => kernels[frame[FRAME.TYPE]][frame[FRAME.KERNEL]](address) };
}
