// `pnpm release:publish [FLAG…]`: hands the packed tarballs to `npm publish`, with the flags.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { PACKAGES, ROOT } from "./packages.js";

function refuse(reason) {
  console.error(`Nothing was published: ${reason}.`);
  process.exit(1);
}

if (readdirSync(join(ROOT, ".changeset")).some((file) => file.endsWith(".md"))) {
  refuse("there are changesets left; run pnpm release:version");
}
for (const { tarball } of PACKAGES) {
  if (!existsSync(tarball)) refuse(`${tarball} is missing; run pnpm release:pack`);
}

for (const { name, version, tarball } of PACKAGES) {
  // So that a release that broke off can be run again.
  const known = spawnSync("npm", ["view", `${name}@${version}`, "version"], { encoding: "utf8" });
  if (known.stdout.trim() === version) console.log(`${name}@${version} is published already.`);
  else execFileSync("npm", ["publish", tarball, ...process.argv.slice(2)], { stdio: "inherit" });
}
