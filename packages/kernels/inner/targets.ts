import type { Target } from "@ltlt/kernelgen";

const native = { hasMasks: true, hasPrefetch: true };
const wasm = { vectorBytes: 16, hasMasks: false, hasPrefetch: false };

// A tile takes vectors × columns registers, beside one column of A and an element of B.
const AVX512: Target = {
  ...native,
  name: "avx512",
  vectorBytes: 64,
  tileVectors: 3,
  tileColumns: 8,
};
const AVX2: Target = { ...native, name: "avx2", vectorBytes: 32, tileVectors: 3, tileColumns: 4 };
const NEON: Target = { ...wasm, name: "neon", hasPrefetch: true, tileVectors: 3, tileColumns: 8 };

export const NATIVE_TARGETS: Readonly<Record<string, readonly Target[]>> = {
  x64: [AVX512, AVX2],
  arm64: [NEON],
};

export const WASM_TARGETS: readonly Target[] = [
  { ...wasm, name: "relaxed-simd", tileVectors: 2, tileColumns: 4 },
  { ...wasm, name: "simd128", tileVectors: 2, tileColumns: 4 },
];
