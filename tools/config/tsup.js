/** tsup settings for a published library: ESM, CJS and types, for any JavaScript runtime. */
export function library(overrides = {}) {
  return {
    entry: ["src/index.ts"],
    format: ["esm", "cjs"],
    platform: "neutral",
    target: "es2022",
    // Entries of one package must share their classes and state, in CJS too.
    splitting: true,
    // Comments and spaces are a fifth of the time that Node takes to import a package.
    minifyWhitespace: true,
    minifySyntax: true,
    dts: true,
    clean: true,
    ...overrides,
  };
}
