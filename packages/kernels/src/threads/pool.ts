import type { MessagePort, Worker } from "node:worker_threads";
import { FRAME } from "../../generated/constants";
import { WORKER_SOURCE } from "../../generated/worker";
import { onEngineRetired } from "../engine/current";
import type { Engine } from "../engine/engine";
import { createRunner, type Runner } from "../engine/runner";
import { builtin } from "../host";
import { setThreadCount, threadCount } from "./count";
import type { Errand } from "./errand";
import {
  type Board,
  drain,
  MAX_CALLS,
  MAX_TASKS,
  SLOT,
  spinWhile,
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
    pool = { board, workers, ports, runner: createRunner(shared, 0) };
    // The room for workers may have shrunk since they were counted.
    const count = setThreadCount(threadCount());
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

function ringBell(control: Int32Array): void {
  Atomics.add(control, SLOT.BELL, 1);
  Atomics.notify(control, SLOT.BELL);
}

export function sendErrand({ board: { control }, ports }: Pool, errand: Errand): void {
  for (const port of ports.slice(0, errand.count - 1)) port.postMessage(errand);
  Atomics.add(control, SLOT.ERRANDS, 1);
  ringBell(control);
}

/** Whether a worker has ended in the middle of a task. */
export function hasLostWorker({ board }: Pool): boolean {
  return Atomics.load(board.control, SLOT.FAILED) !== 0;
}

/** Runs the tasks on the board, and returns false if a worker was lost in the middle of one. */
export function runTasks({ board, workers, runner }: Pool, tasks: number): boolean {
  const { control } = board;
  control.fill(0, SLOT.TAKEN, SLOT.TAKEN + tasks);
  control[SLOT.THREADS] = workers.length + 1;
  Atomics.store(control, SLOT.TASKS, tasks);
  Atomics.store(control, SLOT.FINISHED, 0);
  Atomics.store(control, SLOT.UNCLAIMED, tasks);
  ringBell(control);
  drain(board, runner, 0);
  for (let waits = 0; waits < WAITS_UNTIL_LOST; ) {
    const finished = Atomics.load(control, SLOT.FINISHED);
    if (finished === tasks) return true;
    if (Atomics.load(control, SLOT.FAILED)) return false;
    spinWhile(control, SLOT.FINISHED, finished);
    const isStalled =
      Atomics.wait(control, SLOT.FINISHED, finished, WAIT_MILLISECONDS) === "timed-out";
    waits = isStalled ? waits + 1 : 0;
  }
  return false;
}

/** Withdraws the tasks that no one has begun, and waits for the workers to end theirs. */
export function cancelTasks({ board: { control } }: Pool): void {
  Atomics.store(control, SLOT.UNCLAIMED, 0);
  for (let waits = 0; waits < WAITS_UNTIL_LOST * WAIT_MILLISECONDS; waits++) {
    const held = Atomics.load(control, SLOT.HELD);
    if (held === 0 || Atomics.load(control, SLOT.FAILED)) return;
    Atomics.wait(control, SLOT.HELD, held, 1);
  }
}
