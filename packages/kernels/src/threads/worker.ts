// A worker's whole program. The generator bundles it into a string.

import { createRunner } from "../engine/runner";
import type { Errand } from "./errand";
import { awaitBell, heldSlot, SLOT, takePart, type WorkerData } from "./protocol";

const { workerData, receiveMessageOnPort } = process.getBuiltinModule("node:worker_threads");
const { board, engine, thread, port }: WorkerData = workerData;
const { control } = board;
const runner = createRunner(engine, thread);

let isOnErrand = false;
process.on("exit", () => {
  if (!isOnErrand && !control[heldSlot(thread)]) return;
  Atomics.store(control, SLOT.FAILED, 1);
  Atomics.notify(control, SLOT.PROGRESS);
});

/** A worker that cannot load the package claims no task of it. */
function runErrands(): void {
  for (let letter = receiveMessageOnPort(port); letter; letter = receiveMessageOnPort(port)) {
    const errand: Errand = letter.message;
    isOnErrand = true;
    Atomics.sub(control, SLOT.AWAY, -1);
    try {
      const routines = process.getBuiltinModule("node:module").createRequire(errand.path)(
        errand.path,
      );
      routines.serveErrand(routines[errand.name], errand, port);
    } catch {}
    Atomics.sub(control, SLOT.AWAY, 1);
    isOnErrand = false;
  }
}

for (let errands = 0; ; ) {
  const [recall, bell] = [Atomics.load(control, SLOT.RECALL), Atomics.load(control, SLOT.BELL)];
  const sent = Atomics.load(control, SLOT.ERRANDS);
  const isInCrew = thread < Atomics.load(control, SLOT.CREW);
  if (isInCrew) takePart(board, runner, thread);
  if (sent !== errands) runErrands();
  errands = sent;
  if (!isInCrew) Atomics.wait(control, SLOT.RECALL, recall);
  else awaitBell(control, bell, runner);
}
