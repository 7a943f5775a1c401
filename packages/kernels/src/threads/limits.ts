// What Linux allows the process. Elsewhere these files are absent, and nothing is limited.
import { builtin } from "../host";

/** The addresses that a worker reserves, for its code, stack and heaps. V8 aborts if it cannot. */
const WORKER_ADDRESSES = 640 * 2 ** 20;

function read(path: string): string {
  try {
    return builtin("fs")?.readFileSync(path, "utf8") ?? "";
  } catch {
    return "";
  }
}

/** How many workers fit in half of what `ulimit -v` leaves. The other half is for the matrices. */
export function affordableWorkers(): number {
  const limit = /^Max address space +(\d+)/m.exec(read("/proc/self/limits"))?.[1];
  if (limit === undefined) return Number.POSITIVE_INFINITY;
  const used = 1024 * Number(/^VmSize:\s+(\d+)/m.exec(read("/proc/self/status"))?.[1] ?? 0);
  return Math.max(0, Math.floor((Number(limit) - used) / 2 / WORKER_ADDRESSES));
}

/** The least share of cores of the process's cgroup and those above it. Node 20 counts the affinity mask alone. */
export function cpuQuota(): number {
  const groups = read("/proc/self/cgroup");
  const unified = foldersUpFrom("/sys/fs/cgroup", /^0::(.*)/m.exec(groups)?.[1]);
  const legacy = foldersUpFrom(
    "/sys/fs/cgroup/cpu",
    /^\d+:(?:\w+,)*cpu(?:,\w+)*:(.*)/m.exec(groups)?.[1],
  );
  const shares = [
    ...unified.map((folder) => read(`${folder}/cpu.max`)),
    ...legacy.map(
      (folder) => `${read(`${folder}/cpu.cfs_quota_us`)} ${read(`${folder}/cpu.cfs_period_us`)}`,
    ),
  ].map((limit) => {
    const [quota, period] = limit.trim().split(/\s+/).map(Number);
    return quota > 0 && period > 0 ? Math.ceil(quota / period) : Number.POSITIVE_INFINITY;
  });
  return Math.min(...shares);
}

function foldersUpFrom(root: string, path = ""): string[] {
  const names = [root, ...path.split("/").filter(Boolean)];
  return names.map((_, last) => names.slice(0, last + 1).join("/"));
}
