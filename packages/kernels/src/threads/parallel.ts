import { LtltError } from "@ltlt/matrix";
import { isRecording, record, stopRecording } from "../engine/call";
import { engine, renewEngine } from "../engine/current";
import { onInterrupt } from "../engine/interrupts";
import { areThreadsAskedFor, setThreadCount, threadCount } from "./count";
import { Job } from "./job";
import {
  cancelTasks,
  crewSize,
  type Pool,
  runningPool,
  runTasks,
  startPool,
  stopPool,
} from "./pool";
import { rehearsedLeastWork, rehearsedThreads, timeTasks } from "./rehearsal";

// In flops, or their worth in memory traffic. A job costs tens of microseconds, to post and in cache misses.
const WORK_TO_SHARE = 8e6;
const WORK_TO_START = 4e7;
/**
 * Starting workers delays the caller by up to 20 ms. Unless they were asked for, that waits until the work
 * so far, and that which a large job portends, comes to several times as much.
 */
const [WORK_TO_REPAY, JOBS_AHEAD] = [1e10, 8];

let workSoFar = 0;
let losses = 0;

type Task = (index: number, round: number) => void;

/** How many threads would share this much work, just now. Within a task, one. */
export function threadsFor(work: number): number {
  if (work < (rehearsedLeastWork() ?? WORK_TO_SHARE) || isRecording()) return 1;
  const pool = runningPool();
  return rehearsedThreads() ?? (pool ? crewSize(pool) : isWorthStarting(work) ? threadCount() : 1);
}

function isWorthStarting(work: number): boolean {
  if (work < WORK_TO_START) return false;
  workSoFar += work;
  return areThreadsAskedFor() || workSoFar + JOBS_AHEAD * work >= WORK_TO_REPAY;
}

/**
 * Runs `task(0)` to `task(count − 1)`, on several threads if the work is worth it. A task must do
 * nothing but call kernels, on blocks that already exist, and must not write what another uses.
 */
export function parallel(count: number, work: number, task: (index: number) => void): void {
  inRounds(1, count, work, task);
}

/** `parallel`, with a chore for the calling thread while the others begin. It must call no kernel, nor touch an operand. */
export function alongside<T>(
  chore: () => T,
  count: number,
  work: number,
  task: (index: number) => void,
): T {
  let outcome: (() => T) | undefined;
  // An error waits until no worker is writing.
  const once = (): void => {
    if (outcome) return;
    try {
      const result = chore();
      outcome = () => result;
    } catch (error) {
      outcome = () => {
        throw error;
      };
    }
  };
  inRounds(1, count, work, task, once);
  return (outcome ?? chore)();
}

/**
 * `parallel`, several times over, at a fraction of the cost. Only round 0 is recorded: each later
 * one must make the same calls, but with 1 more in the first number of each.
 */
export function inRounds(
  rounds: number,
  count: number,
  work: number,
  task: Task,
  chore?: () => void,
): void {
  const isShared = count > 1 && threadsFor(work) > 1;
  if (isShared && rehearsedThreads()) {
    // The recording is serial work.
    for (let index = 0; index < count; index++) record({ add: () => 0 }, () => task(index, 0));
    const chores = chore ? 1 : 0;
    for (let round = 0; round < rounds; round++)
      timeTasks(chores + count, (index) =>
        index < chores ? chore?.() : task(index - chores, round),
      );
    return;
  }
  const pool = isShared ? (runningPool() ?? startPool(engine())) : undefined;
  let first = 0;
  while (pool && first < count) {
    const shared = share(pool, first, count, rounds, task, chore);
    if (shared === 0) break;
    first += shared;
  }
  for (let round = 0; round < rounds; round++)
    for (let index = first; index < count; index++) task(index, round);
}

/** Runs as many tasks from `first` on as the board takes, and returns their number. Rounds need them all. */
function share(
  pool: Pool,
  first: number,
  end: number,
  rounds: number,
  task: Task,
  chore?: () => void,
): number {
  const job = new Job(pool.board, engine());
  // This also keeps the job's arrays alive, for workers that go on with them.
  onInterrupt(() => {
    stopRecording();
    cancelTasks(pool);
    job.close();
  });
  record(job, () => {
    for (let index = first; index < end && job.hasRoom; index++) {
      task(index, 0);
      job.endTask();
    }
  });
  const tasks = rounds === 1 || job.tasks === end ? job.tasks : 0;
  if (tasks > 0 && !runTasks(pool, tasks, rounds, chore)) {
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
  return tasks;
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
