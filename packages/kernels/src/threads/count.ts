import { checkPositiveInteger } from "@ltlt/matrix/internal";
import { MAX_THREADS } from "../engine/runner";
import { builtin, environment } from "../host";
import { affordableWorkers, cpuQuota } from "./limits";

let count: number | undefined;

/** How many threads large work uses, the calling one included. */
export function threadCount(): number {
  if (count === undefined) {
    const asked = environment("LTLT_THREADS");
    const number = asked && /^\d+$/.test(asked) ? Number(asked) : asked;
    checkPositiveInteger("LTLT_THREADS", number);
    return setThreadCount((number as number | undefined) ?? defaultCount());
  }
  return count;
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
