import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const addonPath = fileURLToPath(
  new URL(
    `../../packages/kernels/prebuilds/${process.platform}-${process.arch}.node`,
    import.meta.url,
  ),
);

/** The instruction sets of the addon that was built here, as far as this processor has them. */
function nativeSets() {
  if (!existsSync(addonPath)) {
    if (process.env.LTLT_REQUIRE_TOOLS) throw new Error("the native addon was not built");
    return [];
  }
  const addon = { exports: {} };
  process.dlopen(addon, addonPath);
  return ["avx512", "avx2", "neon"].filter((set) => set in addon.exports);
}

/**
 * vitest settings that run every test on each back end that this machine has, with its best instruction set.
 * `everySet` adds the other sets, but not for the tests in test/system, of processes and limits.
 */
export function onEveryBackend({ everySet = process.env.LTLT_EVERY_SET === "1" } = {}) {
  const backends = [nativeSets(), ["relaxed-simd", "simd128"]];
  const sets = backends.flatMap((all) => (everySet ? all : all.slice(0, 1)));
  const projects = sets.map((set) => ({
    test: {
      name: set,
      env: { LTLT_BACKEND: set.includes("simd") ? "wasm" : "native", LTLT_INSTRUCTION_SET: set },
      include: [backends.some(([best]) => best === set) ? "test/**/*.test.ts" : "test/*.test.ts"],
      // Built packages are loaded by Node itself, as users load them.
      server: { deps: { external: [/\/packages\/\w+\/dist\//] } },
      testTimeout: 300_000,
    },
  }));
  // By default one core is left idle, which on two cores is half of them.
  return { test: { projects, maxWorkers: "100%" } };
}
