// A worker's whole program. The generator bundles it into a string.

import { createRunner } from "../engine/runner";
import type { Errand } from "./errand";
import { drain, SLOT, spinWhile, type WorkerData } from "./protocol";

const { workerData, receiveMessageOnPort } = process.getBuiltinModule("node:worker_threads");
const { board, engine, thread, port }: WorkerData = workerData;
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

/** A worker that cannot load the package claims no task of it. */
function runErrands(): void {
  for (let letter = receiveMessageOnPort(port); letter; letter = receiveMessageOnPort(port)) {
    const errand: Errand = letter.message;
    holdsTask = true;
    try {
      const routines = process.getBuiltinModule("node:module").createRequire(errand.path)(
        errand.path,
      );
      routines.serveErrand(routines[errand.name], errand, port);
    } catch {}
    holdsTask = false;
  }
}

for (let errands = 0; ; ) {
  const [bell, sent] = [Atomics.load(control, SLOT.BELL), Atomics.load(control, SLOT.ERRANDS)];
  drain(board, runner, thread, noteClaim);
  if (sent !== errands) runErrands();
  errands = sent;
  spinWhile(control, SLOT.BELL, bell);
  Atomics.wait(control, SLOT.BELL, bell);
}
