import type { Target } from "@ltlt/kernelgen";

const x86 = { hasMasks: true, isWasm: false };
const wasm = { vectorBytes: 16, hasMasks: false, isWasm: true };

// A tile takes vectors × columns registers, beside those for a column of A and a row of B.
export const NATIVE_TARGETS: Readonly<Record<string, readonly Target[]>> = {
  x64: [
    { ...x86, name: "avx512", vectorBytes: 64, tileVectors: 3, tileColumns: 8 },
    { ...x86, name: "avx2", vectorBytes: 32, tileVectors: 3, tileColumns: 4 },
  ],
  arm64: [
    {
      name: "neon",
      vectorBytes: 16,
      hasMasks: false,
      isWasm: false,
      tileVectors: 3,
      tileColumns: 8,
    },
  ],
};

export const WASM_TARGETS: readonly Target[] = [
  { ...wasm, name: "relaxed-simd", tileVectors: 3, tileColumns: 3 },
  { ...wasm, name: "simd128", tileVectors: 2, tileColumns: 4 },
];
