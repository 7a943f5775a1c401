import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { PACKAGES } from "./packages.js";

export const LOAD = { mjs: "esm", cjs: "cjs" };

/** Writes a file of ../programs to `folder` as .mjs and .cjs, importing the installed libraries. */
export function addProgram(folder, name, from = (library) => library) {
  const libraries = PACKAGES.map((each) => each.name);
  for (const [extension, format] of Object.entries(LOAD)) {
    buildSync({
      entryPoints: [fileURLToPath(new URL(`../programs/${name}.js`, import.meta.url))],
      outfile: join(folder, `${name}.${extension}`),
      format,
      bundle: true,
      platform: "node",
      logLevel: "error",
      alias: Object.fromEntries(libraries.map((library) => [library, from(library)])),
      external: libraries.map(from),
    });
  }
}
