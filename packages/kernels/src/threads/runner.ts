import { FRAME } from "../../generated/constants";
import { openAddon } from "../engine/addon";
import { instantiate, type Runner, type WorkerEngine } from "./protocol";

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
    return { frame, run };
  }
  const kernels = engine.modules.map((module) => instantiate(module, engine.memory));
  const address = thread * FRAME.SIZE * 8;
  const frame = new Float64Array(engine.memory.buffer, address, FRAME.SIZE);
  return { frame, run: () => kernels[frame[FRAME.TYPE]][frame[FRAME.KERNEL]](address) };
}
