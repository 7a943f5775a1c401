// `pnpm release:publish [FLAG…]`: hands the packed tarballs to `npm publish`, with the flags.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ADDONS, PACKAGES, ROOT } from "./packages.js";

const ALL = [...ADDONS, ...PACKAGES];

function refuse(reason) {
  console.error(`Nothing was published: ${reason}.`);
  process.exit(1);
}

if (readdirSync(join(ROOT, ".changeset")).some((file) => file.endsWith(".md"))) {
  refuse("there are changesets left; run pnpm release:version");
}
const { GITHUB_REPOSITORY: home } = process.env;
for (const { name, tarball, repository } of ALL) {
  // Provenance needs it, and the registry would refuse halfway through the packages.
  if (home && !repository?.url?.endsWith(`/${home}.git`))
    refuse(`the repository.url of ${name} must name ${home}; see CONTRIBUTING.md`);
  if (!existsSync(tarball)) refuse(`${tarball} is missing; run pnpm release:pack`);
}

for (const { name, version, tarball } of ALL) {
  // So that a release that broke off can be run again.
  const known = spawnSync("npm", ["view", `${name}@${version}`, "version"], { encoding: "utf8" });
  if (known.stdout.trim() === version) console.log(`${name}@${version} is published already.`);
  else execFileSync("npm", ["publish", tarball, ...process.argv.slice(2)], { stdio: "inherit" });
}
