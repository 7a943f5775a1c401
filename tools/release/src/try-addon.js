// Installs the packed tarballs, and runs this platform's addon. It needs Node and npm alone.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { manifestFor, PACKAGES, ROOT, TARBALLS } from "./packages.js";

const cwd = mkdtempSync(join(tmpdir(), "ltlt-"));
const env = { ...process.env, LTLT_BACKEND: "native" };
const output = (command) => JSON.parse(execSync(command, { cwd, env }));
try {
  writeFileSync(join(cwd, "package.json"), manifestFor(PACKAGES.map(({ name }) => name)));
  execSync("npm install --no-audit --no-fund --prefer-offline", { cwd });
  for (const file of ["numerical.mjs", "threads.cjs"])
    copyFileSync(join(TARBALLS, file), join(cwd, file));
  copyFileSync(join(ROOT, "examples/chessboard.mtx"), join(cwd, "board.mtx"));

  const { instructionSet } = output("node numerical.mjs");
  const { workers, failures, shared, alone } = output("node threads.cjs");
  assert.deepEqual({ workers, failures, shared }, { workers: 1, failures: [], shared: alone });
  assert.equal(output("npx --no ltlt pfaffian board.mtx --exact --json").pfaffian, "12988816");
  console.log(`The addon for ${process.platform}-${process.arch} works, with ${instructionSet}.`);
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
