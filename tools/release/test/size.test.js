// What a page pays for `pfaffian` and `logPfaffian`.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { LIBRARIES, ROOT } from "../src/packages.js";
import { project } from "./support.js";

const PFAFFIAN = `export { logPfaffian, pfaffian } from "@ltlt/pfaffian";`;
const NAMES = LIBRARIES.map(({ name }) => name);
const EVERYTHING = NAMES.map((name, k) => `export * as all${k} from "${name}";`).join("\n");

/** Files and folders of `packages` that the two calls have no use for. */
const OTHER_FEATURES = [
  "factor/src/leading/",
  "factor/src/orthogonal/bidiagonal.ts",
  "factor/src/orthogonal/canonical.ts",
  "factor/src/orthogonal/exponential.ts",
  "factor/src/orthogonal/rotations.ts",
  "pfaffian/src/gradient.ts",
  "pfaffian/src/leading.ts",
  "pfaffian/src/minors.ts",
  "pfaffian/src/point-process.ts",
  "pfaffian/src/walkers/",
  "sparse/src/factorization.ts",
  "sparse/src/modes/",
  "planar/src/",
  "io/src/",
];

let folder;
beforeAll(async () => {
  folder = await project("project", NAMES);
});

async function bundle(contents, minify) {
  const stdin = { contents, resolveDir: folder };
  const { outputFiles } = await build({ stdin, minify, bundle: true, format: "esm", write: false });
  return outputFiles[0].text;
}

/** The functions and classes at the top level of a source file, or of a bundle that is not minified. */
function declaredIn(code) {
  const declaration = /^(?:export )?(?:function\*?|class) (\w+)|\b(\w+) = class\b/gm;
  return Array.from(code.matchAll(declaration), ([, plain, assigned]) => plain ?? assigned);
}

/** The names that these sources declare, and no others do. */
function namesOf(feature) {
  const own = new Set();
  const others = new Set();
  for (const name of readdirSync(join(ROOT, "packages"))) {
    const src = join(ROOT, "packages", name, "src");
    for (const file of readdirSync(src, { recursive: true }).filter((f) => f.endsWith(".ts"))) {
      const names = `${name}/src/${file}`.startsWith(feature) ? own : others;
      for (const declared of declaredIn(readFileSync(join(src, file), "utf8"))) names.add(declared);
    }
  }
  return [...own].filter((name) => !others.has(name));
}

test("the bundle stays under 420 kB", async () => {
  const code = Buffer.from(await bundle(PFAFFIAN, true));
  console.log(`Browser bundle: ${code.length} bytes, ${gzipSync(code).length} gzipped`);
  expect(code.length).toBeLessThan(420_000);
});

test.for(OTHER_FEATURES)("it takes in nothing from %s", async (feature) => {
  const names = namesOf(feature);
  const foundIn = async (source) =>
    declaredIn(await bundle(source, false)).filter((name) => names.includes(name));
  expect(await foundIn(EVERYTHING)).not.toEqual([]);
  expect(await foundIn(PFAFFIAN)).toEqual([]);
});
