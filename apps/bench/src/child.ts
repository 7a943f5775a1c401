import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Case } from "./report";

/** Runs a program of src/probes in a fresh Node, and returns the number that it prints. */
export function probe(
  name: string,
  which: Case,
  args: string[] = [],
  flags: string[] = [],
): number {
  const file = fileURLToPath(new URL(`../dist/probes/${name}.js`, import.meta.url));
  const env = {
    ...process.env,
    // Parsing extra certificates can double Node's start, and its noise with it.
    NODE_EXTRA_CA_CERTS: undefined,
    LTLT_BACKEND: which.backend,
    LTLT_INSTRUCTION_SET: which.instructionSet,
    LTLT_THREADS: String(which.threads),
  };
  const command = [...process.execArgv, ...flags, file, ...args];
  const child = spawnSync(process.execPath, command, { env, encoding: "utf8" });
  if (child.status === 0) return Number.parseFloat(child.stdout);
  const cause = child.error?.message ?? child.signal ?? child.stderr.match(/^\w*Error.*/m);
  throw new Error(`the ${name} process failed: ${cause}`);
}
