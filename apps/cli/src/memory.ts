// The memory that the command can have without swapping, or being killed.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { freemem, totalmem } from "node:os";
import { posix } from "node:path";

/** Where the figures come from. Each gives "" if it cannot. */
export interface System {
  readonly platform: string;
  read(path: string): string;
  run(program: string): string;
}

const CGROUPS = [
  { line: /^0::(\/.*)/m, root: "/sys/fs/cgroup", limit: "max", usage: "current", total: "" },
  {
    line: /^\d+:(?:\w+,)*memory(?:,\w+)*:(\/.*)/m,
    root: "/sys/fs/cgroup/memory",
    limit: "limit_in_bytes",
    usage: "usage_in_bytes",
    total: "total_",
  },
];

const HOST: System = {
  platform: process.platform,
  read: (path) => orEmpty(() => readFileSync(path, "utf8")),
  run: (program) => orEmpty(() => execFileSync(program, { encoding: "utf8", stdio: "pipe" })),
};

/** In bytes. The file cache counts as available, since it gives way. */
export function availableMemory(system: System = HOST): number {
  if (system.platform === "darwin") {
    const report = system.run("/usr/bin/vm_stat");
    const kinds = ["Pages free", "File-backed pages", "Pages purgeable"];
    const pages = kinds.reduce((sum, kind) => sum + figureIn(report, kind), 0);
    return pages * Number(/page size of (\d+)/.exec(report)?.[1]) || totalmem() / 2;
  }
  const machine = 1024 * figureIn(system.read("/proc/meminfo"), "MemAvailable") || freemem();
  return Math.min(machine, process.constrainedMemory() || Infinity, ...roomInCgroups(system));
}

/** What is left under each limit. Slurm and systemd set theirs on a parent of the process's own group. */
function* roomInCgroups({ read }: System): Generator<number> {
  const membership = read("/proc/self/cgroup");
  for (const { line, root, limit, usage, total } of CGROUPS) {
    for (let group = line.exec(membership)?.[1]; group; group = parentOf(group)) {
      const fileOf = (name: string): string =>
        read(posix.join(root, group as string, `memory.${name}`));
      const most = Number.parseInt(fileOf(limit), 10);
      if (Number.isNaN(most)) continue;
      const report = fileOf("stat");
      const cache =
        figureIn(report, `${total}active_file`) + figureIn(report, `${total}inactive_file`);
      yield most - Math.max(0, Number(fileOf(usage)) - cache);
    }
  }
}

function parentOf(group: string): string | undefined {
  return group === "/" ? undefined : posix.dirname(group);
}

function figureIn(report: string, key: string): number {
  return Number(new RegExp(`^${key}:?\\s+(\\d+)`, "m").exec(report)?.[1] ?? 0);
}

function orEmpty(text: () => string): string {
  try {
    return text();
  } catch {
    return "";
  }
}
