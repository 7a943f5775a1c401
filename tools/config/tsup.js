import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";

const LAYERS = /^@ltlt\/(matrix|kernels|factor|sparse)$/;

/** tsup settings for a published library: ESM, CJS and types, for any JavaScript runtime. */
export function library(overrides = {}) {
  return {
    entry: ["src/index.ts"],
    format: ["esm", "cjs"],
    platform: "neutral",
    target: "es2022",
    // With splitting, tsup makes CJS through Sucrase, which turns `a ?? (yield b)` into a syntax error.
    splitting: false,
    // Comments and spaces are a fifth of the time that Node takes to import a package.
    minifyWhitespace: true,
    minifySyntax: true,
    esbuildOptions(options, { format }) {
      shortenLines(options);
      // tsup's own shim runs on import, and throws in a bundle that has neither `__filename` nor a `document`.
      if (format === "cjs") options.define["import.meta.url"] = "undefined";
    },
    dts: true,
    clean: true,
    noExternal: [LAYERS],
    esbuildPlugins: [siblingsByInternalEntry],
    ...overrides,
  };
}

/**
 * The same for a library with an internal entry. Node takes milliseconds for each file that it loads, so
 * all code lies in that entry, and the public one only passes on its share.
 */
export function layeredLibrary(overrides = {}) {
  return library({
    entry: ["src/internal.ts"],
    dts: { entry: ["src/index.ts", "src/internal.ts"] },
    esbuildPlugins: [siblingsByInternalEntry, publicEntry],
    ...overrides,
  });
}

/** Node prints the line of an uncaught error, which would be the whole package. */
export function shortenLines(options) {
  options.lineLimit = 200;
}

/** A sibling's public entry is only a list of names, so it is taken in, and need not be loaded. */
const siblingsByInternalEntry = {
  name: "siblings-by-internal-entry",
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/internal\.js$/ }, ({ importer }) => ({
      path: `@ltlt/${importer.split(/[\\/]/).at(-3)}/internal`,
      external: true,
    }));
  },
};

/** A public call and its unchecked form may share a name, so the public one travels under an alias. */
const publicEntry = {
  name: "public-entry",
  async setup({ esbuild, initialOptions, onLoad, onEnd }) {
    const { metafile } = await esbuild.build({
      entryPoints: ["src/index.ts"],
      bundle: true,
      packages: "external",
      format: "esm",
      metafile: true,
      write: false,
    });
    const names = Object.values(metafile.outputs)[0].exports;
    const each = (spell, separator) =>
      names.map((name) => spell(name, `public_${name}`)).join(separator);

    onLoad({ filter: /internal\.ts$/ }, async ({ path }) => {
      if (path !== resolve("src/internal.ts")) return undefined;
      const aliases = `export { ${each((name, alias) => `${name} as ${alias}`, ", ")} } from "./index";`;
      return { contents: `${await readFile(path, "utf8")}\n${aliases}`, loader: "ts" };
    });
    onEnd(async () => {
      const esm = `export { ${each((name, alias) => `${alias} as ${name}`, ", ")} } from "./internal.js";\n`;
      const cjs = `const all = require("./internal.cjs");\n${each((name, alias) => `exports.${name} = all.${alias};\n`, "")}`;
      const [file, text] = initialOptions.format === "esm" ? ["index.js", esm] : ["index.cjs", cjs];
      await mkdir(initialOptions.outdir, { recursive: true });
      await writeFile(join(initialOptions.outdir, file), text);
    });
  },
};
