// Joins the built packages into one that needs none of them: code, declarations and addons.
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { buildSync } from "esbuild";

const LIBRARIES = ["matrix", "kernels", "factor", "sparse", "pfaffian", "planar", "io"];
const built = (name, path) => `node_modules/@ltlt/${name}/${path}`;
const exportAll = (pathOf) =>
  LIBRARIES.map((name) => `export * from "${pathOf(name)}";\n`).join("");

function bundleCode() {
  const { dependencies } = JSON.parse(readFileSync("../../package.json", "utf8"));
  const common = { bundle: true, platform: "node", external: Object.keys(dependencies) };
  const stdin = { contents: exportAll((name) => `@ltlt/${name}`), resolveDir: "." };
  const define = { "import.meta.url": "undefined" };
  const entryPoints = [built("cli", "dist/main.js")];
  buildSync({ ...common, stdin, format: "esm", outfile: "dist/index.js" });
  buildSync({ ...common, stdin, format: "cjs", outfile: "dist/index.cjs", define });
  buildSync({ ...common, entryPoints, format: "esm", outfile: "dist/main.js" });
  // What worker threads load.
  const contents = 'export * from "@ltlt/factor/internal"; export * from "@ltlt/sparse/internal";';
  const routines = { stdin: { ...stdin, contents }, outfile: "dist/routines.cjs" };
  buildSync({ ...common, ...routines, format: "cjs", define });
}

/** Each library's declarations get a folder, and import those of the others by path. */
function copyDeclarations(suffix, extension) {
  for (const name of LIBRARIES) {
    mkdirSync(`dist/${name}`, { recursive: true });
    for (const file of readdirSync(built(name, "dist")).filter((file) => file.endsWith(suffix))) {
      const text = readFileSync(built(name, `dist/${file}`), "utf8").replace(
        /(?<=['"])@ltlt\/(\w+)(?:\/(\w+))?(?=['"])/g,
        (_, sibling, entry = "index") => `../${sibling}/${entry}${extension}`,
      );
      writeFileSync(`dist/${name}/${file}`, text);
    }
  }
  writeFileSync(
    `dist/index${suffix}`,
    exportAll((name) => `./${name}/index${extension}`),
  );
}

for (const folder of ["dist", "prebuilds"]) rmSync(folder, { recursive: true, force: true });
bundleCode();
copyDeclarations(".d.ts", ".js");
copyDeclarations(".d.cts", ".cjs");
const addons = built("kernels", "prebuilds");
if (existsSync(addons)) cpSync(addons, "prebuilds", { recursive: true });
