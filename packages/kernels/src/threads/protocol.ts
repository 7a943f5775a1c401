// What the calling thread and its workers agree on. A job is a list of independent tasks, and a
// task a list of kernel calls. Threads claim tasks until none is left.
import type { MessagePort } from "node:worker_threads";
import { FRAME } from "../../generated/constants";
import type { Runner, WorkerEngine } from "../engine/runner";

export const MAX_TASKS = 512;
export const MAX_CALLS = 32 * MAX_TASKS;

/** Slots of `Board.control`. Task t makes the calls from slot STARTS + t up to the next slot's. */
export const SLOT = {
  UNCLAIMED: 0,
  FINISHED: 16,
  TASKS: 32,
  FAILED: 33,
  THREADS: 34,
  /** Counts the errands that were sent. */
  ERRANDS: 35,
  HELD: 48,
  /** Changes whenever there is new work, of either kind. */
  BELL: 64,
  TAKEN: 80,
  STARTS: 80 + MAX_TASKS,
} as const;

/** The shared memory through which jobs are posted. */
export interface Board {
  readonly control: Int32Array;
  readonly frames: Float64Array;
}

export interface WorkerData {
  readonly board: Board;
  readonly engine: WorkerEngine;
  /** From 1; the calling thread is 0. */
  readonly thread: number;
  /** For errands, and their answers. */
  readonly port: MessagePort;
}

/** Claims and runs tasks while there are any. `onClaim` hears when one is begun and ended. */
export function drain(
  { control, frames }: Board,
  runner: Runner,
  thread: number,
  onClaim?: (isHeld: boolean) => void,
): void {
  for (;;) {
    const unclaimed = Atomics.load(control, SLOT.UNCLAIMED);
    if (unclaimed === 0) return;
    onClaim?.(true);
    if (Atomics.compareExchange(control, SLOT.UNCLAIMED, unclaimed, unclaimed - 1) === unclaimed) {
      // The job cannot end, nor the board change, before this task is finished.
      const tasks = Atomics.load(control, SLOT.TASKS);
      const start = SLOT.STARTS + choose(control, tasks, thread);
      for (let call = control[start]; call < control[start + 1]; call++) {
        for (let k = 0; k < FRAME.SIZE; k++) runner.frame[k] = frames[call * FRAME.SIZE + k];
        if (runner.run() === FRAME.REFUSED)
          throw new Error("ltlt bug: a kernel refused its operands");
      }
      if (Atomics.add(control, SLOT.FINISHED, 1) === tasks - 1)
        Atomics.notify(control, SLOT.FINISHED);
    }
    onClaim?.(false);
  }
}

/**
 * Takes one of the tasks, of which a claim has made sure. A thread prefers the same places in every job,
 * since it then meets the same data again, and data in another core's cache is slow to fetch.
 */
function choose(control: Int32Array, tasks: number, thread: number): number {
  const takes = (task: number): boolean =>
    control[SLOT.TAKEN + task] === 0 && Atomics.exchange(control, SLOT.TAKEN + task, 1) === 0;
  for (let task = thread; task < tasks; task += control[SLOT.THREADS]) if (takes(task)) return task;
  let task = 0;
  while (!takes(task)) task++;
  return task;
}

/**
 * A thread that has slept is often woken on the waker's own core, and then adds nothing. So spin through
 * the gaps between one call's jobs, which is some milliseconds.
 */
export function spinWhile(control: Int32Array, slot: number, value: number): void {
  for (let spins = 0; spins < 2_000_000 && Atomics.load(control, slot) === value; spins++);
}
