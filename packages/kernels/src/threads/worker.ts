// A worker's whole program. The generator bundles it into a string.

import { createRunner } from "../engine/runner";
import { drain, SLOT, spinWhile, type WorkerData } from "./protocol";

const { board, engine, thread }: WorkerData =
  process.getBuiltinModule("node:worker_threads").workerData;
const { control } = board;
const runner = createRunner(engine, thread);

let holdsTask = false;
const noteClaim = (isHeld: boolean): void => {
  holdsTask = isHeld;
  Atomics.sub(control, SLOT.HELD, isHeld ? -1 : 1);
};
process.on("exit", () => {
  if (!holdsTask) return;
  Atomics.store(control, SLOT.FAILED, 1);
  Atomics.notify(control, SLOT.FINISHED);
});

for (;;) {
  drain(board, runner, thread, noteClaim);
  spinWhile(control, SLOT.UNCLAIMED, 0);
  Atomics.wait(control, SLOT.UNCLAIMED, 0);
}
