import { LtltError } from "@ltlt/matrix";
import { record, stopRecording } from "../engine/call";
import { engine, renewEngine } from "../engine/current";
import { onInterrupt } from "../engine/interrupts";
import { setThreadCount, threadCount } from "./count";
import { Job } from "./job";
import { cancelTasks, type Pool, runningPool, runTasks, startPool, stopPool } from "./pool";
import { MAX_TASKS } from "./protocol";
import { rehearsedThreads, timeTasks } from "./rehearsal";

// In flops, or their worth in memory traffic. Starting a worker costs tens of milliseconds of
// another core; handing it a job, microseconds.
const WORK_TO_START = 4e7;
const WORK_TO_SHARE = 2e6;

let losses = 0;

/** How many threads would share this much work. */
export function threadsFor(work: number): number {
  if (work < WORK_TO_SHARE) return 1;
  return rehearsedThreads() ?? (runningPool() || work >= WORK_TO_START ? threadCount() : 1);
}

/**
 * Runs `task(0)` to `task(count − 1)`, on several threads if the work is worth it. A task must do
 * nothing but call kernels, on blocks that already exist, and must not write what another uses.
 */
export function parallel(count: number, work: number, task: (index: number) => void): void {
  const isShared = count > 1 && threadsFor(work) > 1;
  if (isShared && rehearsedThreads()) {
    // The recording is serial work.
    for (let index = 0; index < count; index++) record({ add: () => 0 }, () => task(index));
    timeTasks(count, task);
    return;
  }
  const pool = isShared ? (runningPool() ?? startPool(engine())) : undefined;
  for (let first = 0; first < count; first += MAX_TASKS) {
    const end = Math.min(count, first + MAX_TASKS);
    if (pool && share(pool, first, end, task)) continue;
    for (let index = first; index < end; index++) task(index);
  }
}

function share(pool: Pool, first: number, end: number, task: (index: number) => void): boolean {
  const job = new Job(pool.board, engine());
  // This also keeps the job's arrays alive, for workers that go on with them.
  onInterrupt(() => {
    stopRecording();
    cancelTasks(pool);
    job.close();
  });
  record(job, () => {
    for (let index = first; index < end; index++) {
      task(index);
      job.endTask();
    }
  });
  if (job.isComplete && !runTasks(pool, job.tasks)) {
    // The worker may only be stalled, so its memory is neither reused nor freed while it lives.
    onInterrupt(undefined);
    stopPool(() => job.close());
    renewEngine();
    setThreadCount(1);
    losses++;
    throw new LtltError(
      "BAD_STATE",
      "a worker thread died while it was writing the output, which is now incomplete; " +
        "restore the operands and call again, which will use one thread",
    );
  }
  job.close();
  onInterrupt(undefined);
  return job.isComplete;
}

/** Runs `body`, and again on one thread if a worker died in it. It must not change its input. */
export function repeatable<T>(body: () => T): T {
  const before = losses;
  try {
    return body();
  } catch (error) {
    if (losses === before) throw error;
    return body();
  }
}
