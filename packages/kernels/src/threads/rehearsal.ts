// Work that is cut up for any number of threads, but done on this one with a clock on each task.
// It shows what more cores than the machine has could gain.

interface Rehearsal {
  threads: number;
  readonly leastWork?: number;
  readonly jobs: number[][];
}

let rehearsal: Rehearsal | undefined;

/**
 * Runs `body` as if for so many threads, and returns each job's tasks' milliseconds, in the order of their claims.
 * With `leastWork`, jobs are cut from that size on, whether or not it pays.
 */
export function rehearse(threads: number, body: () => void, leastWork?: number): number[][] {
  const jobs: number[][] = [];
  rehearsal = { threads, leastWork, jobs };
  try {
    body();
  } finally {
    rehearsal = undefined;
  }
  return jobs;
}

export function rehearsedThreads(): number | undefined {
  return rehearsal?.threads;
}

export function rehearsedLeastWork(): number | undefined {
  return rehearsal?.leastWork;
}

/** Runs one job of a rehearsal. A task has its thread to itself. */
export function timeTasks(count: number, task: (index: number) => void): void {
  const current = rehearsal as Rehearsal;
  const { threads } = current;
  current.threads = 1;
  // A job may last microseconds, so whatever is done off the tasks' clocks would pass for serial work.
  const times: number[] = [];
  for (let index = 0, start = performance.now(); index < count; index++) {
    task(index);
    const end = performance.now();
    times.push(end - start);
    start = end;
  }
  current.threads = threads;
  current.jobs.push(times);
}
