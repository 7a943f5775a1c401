// `pnpm release:pack`: builds with the addons of all platforms, and packs into ../tarballs.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { packAddons } from "./addons.js";
import { PACKAGES, PLATFORMS, ROOT, TARBALLS } from "./packages.js";
import { addProgram } from "./programs.js";

// turbo restores a build over whatever is there, so files of an older one would be packed too.
for (const old of [TARBALLS, ...PACKAGES.map(({ folder }) => join(folder, "dist"))]) {
  rmSync(old, { recursive: true, force: true });
}

const filters = PACKAGES.map(({ name }) => `--filter=${name}`);
const env = { ...process.env, LTLT_PLATFORMS: PLATFORMS.join(",") };
const options = { cwd: ROOT, env, stdio: "inherit" };
execFileSync("turbo", ["run", "build", "--output-logs=errors-only", ...filters], options);

// pnpm adds the root's licence, and turns `workspace:*` into the exact version.
for (const { folder, tarball } of PACKAGES) {
  execFileSync("pnpm", ["pack", "--out", tarball], { cwd: folder, stdio: "inherit" });
}
packAddons();

// For try-addon.js, on machines that have nothing but Node.
for (const program of ["numerical", "threads"]) addProgram(TARBALLS, program);
