import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const TARBALLS = join(ROOT, "tools/release/tarballs");

/** The platforms whose addons a release holds. */
export const PLATFORMS = ["linux-x64", "linux-arm64"];

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

/** What is published: the packages that changesets releases together, each after those it needs. */
export const PACKAGES = readJson(ROOT, ".changeset/config.json").fixed[0].map((name) => {
  const short = name.replace("@ltlt/", "");
  const folder = join(ROOT, short === "cli" ? "apps" : "packages", short);
  const { version, exports } = readJson(folder, "package.json");
  const tarball = join(TARBALLS, `ltlt-${short}-${version}.tgz`);
  return { name, folder, version, tarball, isLibrary: exports !== undefined };
});

export const LIBRARIES = PACKAGES.filter(({ isLibrary }) => isLibrary);
