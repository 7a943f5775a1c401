// Builds the root package when it is packed, or installed from git.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";

// Every `pnpm install` runs `prepare`, and needs no build, so pnpm builds on `prepack`. npm runs both to
// pack, and `prepare` alone for git: twice, in one temporary clone.
const { npm_lifecycle_event: event, npm_config_user_agent: agent } = process.env;
if (event !== (agent?.startsWith("pnpm/") ? "prepack" : "prepare")) process.exit();
const isTemporaryClone = basename(process.cwd()).startsWith("git-clone");
if (isTemporaryClone && existsSync("tools/facade/dist/index.d.cts")) process.exit();

console.error("Building ltlt. The first time, this takes a few minutes.");
const { packageManager } = JSON.parse(readFileSync("package.json", "utf8"));

// Settings of the install that asked for this build, which must not shape the one it runs.
const OUTER = /^npm_config_(global|location|prefix|local_prefix|omit|production|user_agent)$/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUTER.test(name)));

for (const command of [
  "install --frozen-lockfile --ignore-scripts --prod=false --config.confirmModulesPurge=false --filter=ltlt --filter=@ltlt/facade...",
  "exec turbo run build --filter=@ltlt/facade --output-logs=errors-only",
]) {
  // Standard output is left to the package manager, whose caller may be reading JSON from it.
  const options = { env, shell: true, stdio: ["ignore", process.stderr, process.stderr] };
  const { status } = spawnSync(`npx --yes ${packageManager} ${command}`, options);
  if (status !== 0) process.exit(status ?? 1);
}
