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
 * vitest settings that run every test on each instruction set that this machine has. Those in test/system,
 * of processes and limits, run once for each back end.
 */
export function onEveryBackend() {
  const backends = [nativeSets(), ["relaxed-simd", "simd128"]];
  const projects = backends.flat().map((set) => ({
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
