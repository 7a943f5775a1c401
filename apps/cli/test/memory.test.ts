import { expect, test } from "vitest";
import { availableMemory } from "../src/memory";
import { ltlt } from "./helpers";

const linux = (files) => ({
  platform: "linux",
  read: (path) =>
    ({ "/proc/meminfo": "MemFree: 1 kB\nMemAvailable:  1000 kB\n", ...files })[path] ?? "",
});

test("the file cache counts as available", () => {
  expect(availableMemory(linux({}))).toBe(1024_000);
  const report = `Mach Virtual Memory Statistics: (page size of 16384 bytes)
Pages free:                    10.\nPages active:   7000.\nPages purgeable:     5.\nFile-backed pages:   985.`;
  expect(availableMemory({ platform: "darwin", run: () => report })).toBe(1000 * 16384);
});

test("the tightest cgroup above the process sets the limit", () => {
  const second = {
    "/proc/self/cgroup": "0::/job/step/task\n",
    "/sys/fs/cgroup/job/step/task/memory.max": "max\n",
    "/sys/fs/cgroup/job/step/memory.max": "9000\n",
    "/sys/fs/cgroup/job/memory.max": "8000\n",
    "/sys/fs/cgroup/job/memory.current": "5000\n",
    "/sys/fs/cgroup/job/memory.stat": "anon 2000\ninactive_file 1000\nactive_file 2000\n",
  };
  const first = {
    "/proc/self/cgroup": "5:cpu:/\n4:memory:/job/step\n",
    "/sys/fs/cgroup/memory/job/step/memory.limit_in_bytes": "9223372036854771712\n",
    "/sys/fs/cgroup/memory/job/memory.limit_in_bytes": "8000\n",
    "/sys/fs/cgroup/memory/job/memory.usage_in_bytes": "5000\n",
    "/sys/fs/cgroup/memory/job/memory.stat": "inactive_file 1\ntotal_inactive_file 500\n",
  };
  expect([second, first].map((files) => availableMemory(linux(files)))).toEqual([6000, 3500]);
});

test("--max-memory takes its place", () => {
  const { stdout } = ltlt(["info", "--json", "--max-memory", "1.5T"]);
  expect(JSON.parse(stdout).maxBytes).toBe(2 ** 39);
});
