import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";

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
    dts: true,
    clean: true,
    plugins: [siblingsByInternalEntry],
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
    esbuildPlugins: [publicEntry],
    ...overrides,
  });
}

const siblingsByInternalEntry = {
  name: "siblings-by-internal-entry",
  renderChunk: (code) => ({
    code: code.replace(/"(@ltlt\/(matrix|kernels|factor|sparse))"/g, '"$1/internal"'),
  }),
};

const publicEntry = {
  name: "public-entry",
  setup({ esbuild, initialOptions, onEnd }) {
    onEnd(async () => {
      const options = {
        bundle: true,
        packages: "external",
        format: "esm",
        metafile: true,
        write: false,
      };
      const { metafile } = await esbuild.build({ ...options, entryPoints: ["src/index.ts"] });
      const names = Object.values(metafile.outputs)[0].exports;
      const [file, text] =
        initialOptions.format === "esm"
          ? ["index.js", `export { ${names.join(", ")} } from "./internal.js";\n`]
          : [
              "index.cjs",
              `const all = require("./internal.cjs");\n${names.map((name) => `exports.${name} = all.${name};\n`).join("")}`,
            ];
      await mkdir(initialOptions.outdir, { recursive: true });
      await writeFile(join(initialOptions.outdir, file), text);
    });
  },
};
