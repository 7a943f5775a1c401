// Gives the root package, which changesets does not see, the version of the others.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGES, ROOT, readJson } from "./packages.js";

const manifest = { ...readJson(ROOT, "package.json"), version: PACKAGES[0].version };
writeFileSync(join(ROOT, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
