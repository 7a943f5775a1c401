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

/** vitest settings that run every test once on each back end that this machine has. */
export function onEveryBackend() {
  const projects = [...nativeSets(), "relaxed-simd", "simd128"].map((set) => ({
    test: {
      name: set,
      env: { LTLT_BACKEND: set.includes("simd") ? "wasm" : "native", LTLT_INSTRUCTION_SET: set },
      include: ["test/**/*.test.ts"],
      // Built packages are loaded by Node itself, as users load them.
      server: { deps: { external: [/\/packages\/\w+\/dist\//] } },
      testTimeout: 300_000,
    },
  }));
  return { test: { projects } };
}
