import type { MessagePort, Worker } from "node:worker_threads";
import { FRAME } from "../../generated/constants";
import { WORKER_SOURCE } from "../../generated/worker";
import { onEngineRetired } from "../engine/current";
import type { Engine } from "../engine/engine";
import { createRunner, type Runner } from "../engine/runner";
import { builtin } from "../host";
import { setThreadCount, threadCount } from "./count";
import { Crew } from "./crew";
import type { Errand } from "./errand";
import {
  type Board,
  closeJob,
  heldSlot,
  MAX_CALLS,
  MAX_TASKS,
  openJob,
  SLOT,
  sleepThrough,
  takePart,
  type WorkerData,
} from "./protocol";

// A task takes milliseconds. Waits are counted, not timed, so a suspended process is not given up.
const WAIT_MILLISECONDS = 100;
const WAITS_UNTIL_LOST = 100;

export interface Pool {
  readonly board: Board;
  readonly workers: readonly Worker[];
  /** One to each worker. */
  readonly ports: readonly MessagePort[];
  readonly runner: Runner;
  readonly crew: Crew;
}

let pool: Pool | undefined;
/** Settles when the workers of all earlier pools have ended. */
let stopping: Promise<void> | undefined;

export function runningPool(): Pool | undefined {
  return pool;
}

/** Starts the workers, without waiting for them: until they are up, the caller does their tasks. */
export function startPool(engine: Engine): Pool | undefined {
  const workers: Worker[] = [];
  const ports: MessagePort[] = [];
  try {
    const threads = builtin("worker_threads");
    const shared = engine.forWorkers();
    if (threads === undefined || shared === undefined) throw new Error("no threads here");
    const board = {
      control: new Int32Array(new SharedArrayBuffer(4 * (SLOT.STARTS + MAX_TASKS + 1))),
      frames: new Float64Array(new SharedArrayBuffer(8 * MAX_CALLS * FRAME.SIZE)),
    };
    onEngineRetired(stopPool);
    // The room for workers may have shrunk since they were counted.
    const count = setThreadCount(threadCount());
    board.control[SLOT.CREW] = count;
    pool = {
      board,
      workers,
      ports,
      runner: createRunner(shared, 0),
      crew: new Crew(count, processorTime),
    };
    for (let thread = 1; thread < count; thread++) {
      const { port1, port2: port } = new threads.MessageChannel();
      const workerData: WorkerData = { board, engine: shared, thread, port };
      // With the process's flags or NODE_OPTIONS, each worker would run its preloads again.
      const options = { eval: true, workerData, transferList: [port], execArgv: [], env: {} };
      const worker = new threads.Worker(WORKER_SOURCE, options);
      // A worker that is gone claims no tasks, so the others take its share.
      worker.on("error", () => {});
      worker.unref();
      workers.push(worker);
      ports.push(port1);
    }
  } catch {
    stopPool();
    setThreadCount(1);
  }
  return pool;
}

/** `onStopped` is called once no worker runs any more. */
export function stopPool(onStopped?: () => void): void {
  const exits = (pool?.workers ?? []).map((worker) => worker.terminate());
  for (const port of pool?.ports ?? []) port.close();
  pool = undefined;
  stopping = Promise.allSettled([stopping, ...exits]).then(() => {});
  void stopping.then(onStopped);
}

/** Of the whole process so far, in milliseconds. */
export function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function ring(control: Int32Array, slot: number): void {
  Atomics.add(control, slot, 1);
  Atomics.notify(control, slot);
}

/** How many threads take part in jobs just now. */
export function crewSize({ board: { control }, crew }: Pool): number {
  if (control[SLOT.AWAY] > 0) return 1;
  if (!crew.isAtEase) crew.recover(performance.now());
  if (crew.size !== control[SLOT.CREW]) {
    Atomics.store(control, SLOT.CREW, crew.size);
    ring(control, SLOT.RECALL);
  }
  return crew.size;
}

export function sendErrand({ board: { control }, ports }: Pool, errand: Errand): void {
  for (const port of ports.slice(0, errand.count - 1)) port.postMessage(errand);
  Atomics.add(control, SLOT.ERRANDS, 1);
  ring(control, SLOT.BELL);
  ring(control, SLOT.RECALL);
}

/** Whether a worker has ended in the middle of a task. */
export function hasLostWorker({ board }: Pool): boolean {
  return Atomics.load(board.control, SLOT.FAILED) !== 0;
}

/** Runs the tasks on the board, and returns false if a worker was lost in the middle of one. */
export function runTasks(
  running: Pool,
  tasks: number,
  stages: number,
  chore?: () => void,
): boolean {
  const { board, runner, crew } = running;
  const { control } = board;
  const start = performance.now();
  openJob(control, tasks, stages);
  ring(control, SLOT.BELL);
  chore?.();
  for (let waits = 0; waits < WAITS_UNTIL_LOST; ) {
    const stuckAt = takePart(board, runner, 0);
    if (stuckAt === undefined) {
      const hasStalled = control[SLOT.STALLED] !== 0;
      if (hasStalled) control[SLOT.STALLED] = 0;
      crew.review(start, performance.now(), hasStalled);
      return true;
    }
    if (hasLostWorker(running)) return false;
    waits = sleepThrough(control, stuckAt, WAIT_MILLISECONDS) ? 0 : waits + 1;
  }
  return false;
}

/** Withdraws the tasks that no one has begun, and waits for the workers to end theirs. */
export function cancelTasks(running: Pool): void {
  const { control } = running.board;
  closeJob(control);
  let waits = WAITS_UNTIL_LOST * WAIT_MILLISECONDS;
  for (let thread = 1; thread <= running.workers.length; thread++) {
    const isHeld = (): boolean => Atomics.wait(control, heldSlot(thread), 1, 1) !== "not-equal";
    while (waits > 0 && !hasLostWorker(running) && isHeld()) waits--;
  }
}
