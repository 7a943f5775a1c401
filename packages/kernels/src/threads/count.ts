import { checkPositiveInteger } from "@ltlt/matrix/internal";
import { MAX_THREADS } from "../engine/runner";
import { builtin, environment } from "../host";
import { affordableWorkers, cpuQuota } from "./limits";

let count: number | undefined;
let isChosen = false;

/** How many threads large work uses, the calling one included. */
export function threadCount(): number {
  if (count === undefined) {
    const asked = environment("LTLT_THREADS");
    const number = asked && /^\d+$/.test(asked) ? Number(asked) : asked;
    checkPositiveInteger("LTLT_THREADS", number);
    return number ? chooseThreadCount(number as number) : setThreadCount(defaultCount());
  }
  return count;
}

/** Sets the count that the user has asked for. */
export function chooseThreadCount(wanted: number): number {
  isChosen = true;
  return setThreadCount(wanted);
}

export function areThreadsAskedFor(): boolean {
  return threadCount() > 1 && isChosen;
}

export function setThreadCount(wanted: number): number {
  const canStart =
    wanted > 1 && typeof SharedArrayBuffer === "function" && builtin("worker_threads");
  count = canStart ? Math.min(wanted, MAX_THREADS, 1 + affordableWorkers()) : 1;
  return count;
}

function defaultCount(): number {
  // OpenMP allows a list, whose first entry is for the outermost level.
  const openMp = Number.parseInt(environment("OMP_NUM_THREADS") ?? "", 10);
  const cores = builtin("os")?.availableParallelism() ?? 1;
  return Math.min(cores, cpuQuota(), openMp > 0 ? openMp : cores);
}
