import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism, cpus, totalmem } from "node:os";
import { basename, dirname, isAbsolute, join } from "node:path";
import type { Peers } from "./peers";
import type { Report } from "./report";

export type Provenance = Pick<Report, "command" | "date" | "machine" | "versions">;

/** How, when and on what the figures were taken. */
export function provenance(args: readonly string[], { openblas }: Peers): Provenance {
  const library = join(dirname(createRequire(import.meta.url).resolve("@ltlt/pfaffian")), "..");
  const git = spawnSync("git", ["describe", "--always", "--dirty"], { cwd: library });
  return {
    command: ["pnpm bench", ...args.map(withoutFolders)].join(" "),
    date: new Date().toISOString().slice(0, 10),
    machine: {
      cpu: cpus()[0]?.model.trim() ?? "unknown",
      cores: availableParallelism(),
      memoryGiB: Math.round(totalmem() / 2 ** 30),
      platform: `${process.platform}-${process.arch}`,
    },
    versions: {
      ltlt: JSON.parse(readFileSync(join(library, "package.json"), "utf8")).version,
      commit: git.status === 0 ? String(git.stdout).trim() : null,
      node: process.versions.node,
      openblas: openblas?.version ?? null,
      openblasCore: openblas?.core ?? null,
    },
  };
}

/** Results get published, and a path outside the project means nothing to their readers. */
function withoutFolders(arg: string): string {
  const flag = arg.match(/^--[\w-]+=/)?.[0] ?? "";
  const path = arg.slice(flag.length);
  return isAbsolute(path) || path.startsWith("..") ? `${flag}./${basename(path)}` : arg;
}
