import { LtltError } from "@ltlt/matrix";
import { checkChoice } from "@ltlt/matrix/internal";
import { environment } from "../host";
import type { Engine } from "./engine";
import { createNativeEngine, NATIVE_SETS } from "./native";
import { createWasmEngine } from "./wasm";
import { WASM_SETS } from "./wasm-modules";

export const BACKENDS = ["native", "wasm"] as const;
export const INSTRUCTION_SETS = [...NATIVE_SETS, ...WASM_SETS] as const;

let current: Engine | undefined;
let retire: (() => void) | undefined;

/** `listener` hears when runners made for the engine can no longer serve it. */
export function onEngineRetired(listener: () => void): void {
  retire = listener;
}

/** The engine in use. The first call loads it. */
export function engine(): Engine {
  if (current === undefined) {
    const [backend, set] = [environment("LTLT_BACKEND"), environment("LTLT_INSTRUCTION_SET")];
    checkChoice("LTLT_BACKEND", backend, BACKENDS);
    checkChoice("LTLT_INSTRUCTION_SET", set, INSTRUCTION_SETS);
    current = createEngine(backend, set);
  }
  return current;
}

/** Changes the engine, and lets go of the old one's memory. If it throws, nothing has changed. */
export function selectEngine(backend: string | undefined, set: string | undefined): void {
  const next = createEngine(backend, set);
  if (current?.name === "wasm" || next.instructionSet !== current?.instructionSet) retire?.();
  current?.evict();
  current = next;
}

/** Starts afresh with the same kind of engine. */
export function renewEngine(): void {
  selectEngine(engine().name, engine().instructionSet);
}

function createEngine(backend: string | undefined, set: string | undefined): Engine {
  const isWasmSet = WASM_SETS.some((name) => name === set);
  const wanted = backend ?? (set && (isWasmSet ? "wasm" : "native"));
  try {
    return wanted === "wasm" ? createWasmEngine(set) : createNativeEngine(set);
  } catch (error) {
    if (error instanceof LtltError) throw error;
    if (wanted === undefined) return createWasmEngine();
    throw new LtltError(
      "BAD_OPTION",
      `cannot load the ${wanted} back end${set ? ` with ${set}` : ""}: ` +
        `${(error as Error).message}; leave the choice open to get the best that loads`,
    );
  }
}
