import { type Dtype, LtltError } from "@ltlt/matrix";
import { checkChoice, checkOptionNames, checkPositiveInteger } from "@ltlt/matrix/internal";
import { BACKENDS, engine, INSTRUCTION_SETS, selectEngine } from "./engine/current";
import type { InstructionSet } from "./engine/engine";
import { recoverFromInterrupt } from "./engine/interrupts";
import { isBusy } from "./engine/scratch";
import { builtin } from "./host";
import { chooseThreadCount, threadCount } from "./threads/count";
import { runningPool, stopPool } from "./threads/pool";

/** The back end in use. */
export interface Backend {
  readonly name: "native" | "wasm";
  readonly instructionSet: InstructionSet;
  /** The threads that large work uses, the calling one included. */
  readonly threads: number;
  /** The largest dense order that can be factored, if the machine has the memory. */
  readonly maxOrder: Readonly<Record<Dtype, number>>;
}

/** What `configure` can change. What is left out stays as it is. */
export interface Settings {
  /** Like `LTLT_BACKEND`. Alone, it selects that back end's best instruction set. */
  readonly backend?: "native" | "wasm";
  /** Like `LTLT_INSTRUCTION_SET`. */
  readonly instructionSet?: InstructionSet;
  /** Like `LTLT_THREADS`. */
  readonly threads?: number;
}

// A typed array holds 2³² numbers in Node 20, and a WebAssembly memory 4 GiB.
const MAX_ORDER: Record<Backend["name"], Backend["maxOrder"]> = {
  native: { float64: 65000, float32: 65000, complex128: 46000, complex64: 46000 },
  wasm: { float64: 22000, float32: 31000, complex128: 15000, complex64: 22000 },
};

/** Tells which back end computes, and loads it if need be. */
export function backend(): Backend {
  const { name, instructionSet } = engine();
  return { name, instructionSet, threads: threadCount(), maxOrder: { ...MAX_ORDER[name] } };
}

/**
 * Chooses the back end and the threads, for this thread's later calls. Existing factorizations
 * and updaters go on working. Throws `BAD_OPTION`, and changes nothing, if the choice cannot load.
 */
export function configure(settings: Settings): void {
  checkOptionNames(settings, ["backend", "instructionSet", "threads"]);
  const { backend: name, instructionSet, threads } = settings;
  checkChoice("backend", name, BACKENDS);
  checkChoice("instructionSet", instructionSet, INSTRUCTION_SETS);
  checkPositiveInteger("threads", threads);
  recoverFromInterrupt();
  if (isBusy()) throw new LtltError("BAD_STATE", "cannot configure during a call; do so before it");
  if (name ?? instructionSet) selectEngine(name, instructionSet);
  if (threads === undefined) return;
  if (chooseThreadCount(threads) !== (runningPool()?.workers.length ?? 0) + 1) stopPool();
}

export function checkOrder(order: number, dtype: Dtype): void {
  const { name } = engine();
  if (order <= MAX_ORDER[name][dtype]) return;
  throw new LtltError(
    "TOO_LARGE",
    `order ${order} is above ${MAX_ORDER[name][dtype]}, the ${name} back end's limit for ${dtype}`,
  );
}

/** The bytes of scratch memory, and of all memory, that a call could have at most. */
export function memoryLimit(): { scratch: number; total: number } {
  const machine = builtin("os")?.totalmem() ?? 2 ** 33;
  const total = Math.min(machine, globalThis.process?.constrainedMemory?.() || machine);
  return { scratch: engine().name === "wasm" ? Math.min(total, 2 ** 32) : total, total };
}
