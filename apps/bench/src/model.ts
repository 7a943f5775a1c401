// What more cores would gain, if they were as fast as one is alone, and had no traffic between them.
import { rehearse } from "@ltlt/kernels/internal";
import type { Model } from "./report";

const CORES = [8, 32];
const REHEARSALS = 3;

/** `seconds` is the call's time on one thread. Cutting it up adds work, which the model counts. */
export function modelsOf(call: () => void, seconds: number): Model[] {
  return CORES.map((cores) => {
    const models = Array.from({ length: REHEARSALS }, () => {
      const start = performance.now();
      const jobs = rehearse(cores, call);
      return modelOf(jobs, performance.now() - start, cores, 1e3 * seconds);
    });
    return models.sort((a, b) => a.speedup - b.speedup)[REHEARSALS >> 1];
  });
}

/** From the times of each job's tasks, of the whole rehearsal, and of a plain call, in one unit. */
export function modelOf(jobs: number[][], whole: number, cores: number, plain: number): Model {
  const total = (timeOf: (tasks: number[]) => number): number =>
    jobs.reduce((sum, tasks) => sum + timeOf(tasks), 0);
  const serial = whole - total((tasks) => makespan(tasks, 1));
  return {
    cores,
    serialShare: serial / plain,
    longestChain: (serial + total((tasks) => Math.max(...tasks))) / plain,
    speedup: plain / (serial + total((tasks) => makespan(tasks, cores))),
  };
}

/** Each task goes to the core that is free first. */
function makespan(tasks: readonly number[], cores: number): number {
  const ends = new Array<number>(cores).fill(0);
  for (const time of tasks) ends[ends.indexOf(Math.min(...ends))] += time;
  return Math.max(...ends);
}
