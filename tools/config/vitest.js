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

function project(name, set, include, isolate) {
  const env = { LTLT_BACKEND: set.includes("simd") ? "wasm" : "native", LTLT_INSTRUCTION_SET: set };
  const setupFiles = isolate
    ? []
    : [fileURLToPath(new URL("restore-settings.js", import.meta.url))];
  // Built packages are loaded by Node itself, as users load them.
  const server = { deps: { external: [/\/packages\/\w+\/dist\//] } };
  return { test: { name, env, include, isolate, setupFiles, server, testTimeout: 300_000 } };
}

/**
 * vitest settings that run the tests on each back end that this machine has, with its best instruction set.
 *
 * - Those in test/ run on the other sets too with `everySet`. They share processes, and so the compiled
 *   code, unless `isolate`.
 * - Those in test/system, of processes, memory and limits, get a fresh process for each file.
 * - Those in test/once call no kernel.
 */
export function onEveryBackend({
  everySet = process.env.LTLT_EVERY_SET === "1",
  isolate = false,
} = {}) {
  const backends = [nativeSets(), ["relaxed-simd", "simd128"]];
  const best = backends.flatMap((sets) => sets.slice(0, 1));
  const folders = (set) => ["test/*.test.ts", ...(set === best[0] ? ["test/once/*.test.ts"] : [])];
  const projects = [
    ...(everySet ? backends.flat() : best).map((set) => project(set, set, folders(set), isolate)),
    ...best.map((set) => project(`${set} system`, set, ["test/system/*.test.ts"], true)),
  ];
  // By default one core is left idle, which on two cores is half of them.
  return { test: { projects, maxWorkers: "100%" } };
}
