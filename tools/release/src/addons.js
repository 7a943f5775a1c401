// Packs each addon apart, so that a user downloads one of them alone.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ADDONS, PACKAGES, ROOT, readJson, TARBALLS } from "./packages.js";

/** `fill` makes a package in the folder that it gets. */
function pack(fill) {
  const scratch = mkdtempSync(join(tmpdir(), "ltlt-"));
  const cwd = join(scratch, "package");
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), `${JSON.stringify(fill(cwd), null, 2)}\n`);
  execFileSync("npm", ["pack", "--silent", "--pack-destination", TARBALLS], {
    cwd,
    stdio: "inherit",
  });
  rmSync(scratch, { recursive: true });
}

/** After @ltlt/kernels has been packed, which gains them as optional dependencies. */
export function packAddons() {
  const kernels = PACKAGES.find(({ name }) => name === "@ltlt/kernels");
  const { license, publishConfig } = readJson(kernels.folder, "package.json");
  for (const { name, platform, version, repository } of ADDONS) {
    pack((folder) => {
      const [os, cpu] = platform.split("-");
      const description = `The native kernels of @ltlt/kernels for ${platform}, which installs them itself`;
      copyFileSync(
        join(kernels.folder, `prebuilds/${platform}.node`),
        join(folder, `${version}.node`),
      );
      copyFileSync(join(ROOT, "LICENSE"), join(folder, "LICENSE"));
      writeFileSync(join(folder, "README.md"), `# ${name}\n\n${description}.\n`);
      return {
        name,
        version,
        description,
        license,
        repository,
        publishConfig,
        os: [os],
        cpu: [cpu],
      };
    });
  }
  pack((folder) => {
    execFileSync("tar", ["-xzf", kernels.tarball, "--strip-components=1", "-C", folder]);
    const optionalDependencies = Object.fromEntries(
      ADDONS.map(({ name, version }) => [name, version]),
    );
    return { ...readJson(folder, "package.json"), optionalDependencies };
  });
}
