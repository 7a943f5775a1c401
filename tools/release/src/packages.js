import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const TARBALLS = join(ROOT, "tools/release/tarballs");

/** The platforms whose addons a release holds. */
export const PLATFORMS = ["linux-x64", "linux-arm64", "darwin-x64", "darwin-arm64", "win32-x64"];

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

/** What is published: the packages that changesets releases together, each after those it needs. */
export const PACKAGES = readJson(ROOT, ".changeset/config.json").fixed[0].map((name) => {
  const short = name.replace("@ltlt/", "");
  const folder = join(ROOT, short === "cli" ? "apps" : "packages", short);
  const { version, exports, repository } = readJson(folder, "package.json");
  const tarball = join(TARBALLS, `ltlt-${short}-${version}.tgz`);
  return { name, folder, version, repository, tarball, isLibrary: exports !== undefined };
});

export const LIBRARIES = PACKAGES.filter(({ isLibrary }) => isLibrary);

/** The package of each platform's addon. They are made when packing, as options of @ltlt/kernels. */
export const ADDONS = PLATFORMS.map((platform) => {
  const { version, repository } = PACKAGES.find(({ name }) => name === "@ltlt/kernels");
  const tarball = join(TARBALLS, `ltlt-addon-${platform}-${version}.tgz`);
  return { name: `@ltlt/addon-${platform}`, platform, version, repository, tarball };
});

/** A manifest that depends on these packages, and takes all of ours from their tarballs. */
export function manifestFor(names) {
  const overrides = Object.fromEntries(
    [...ADDONS, ...PACKAGES].map(({ name, tarball }) => [name, `file:${tarball}`]),
  );
  return JSON.stringify({
    dependencies: Object.fromEntries(names.map((name) => [name, overrides[name]])),
    overrides,
  });
}
