/** An instruction set, and the register tile that suits it. */
export interface Target {
  readonly name: "avx512" | "avx2" | "neon" | "simd128" | "relaxed-simd";
  readonly vectorBytes: number;
  /** Whether a load or store of some lanes is about as fast as one of all lanes. */
  readonly hasMasks: boolean;
  /** WebAssembly has no prefetch, and its engines need their own shape of inner loop. */
  readonly isWasm: boolean;
  /** The micro-kernel holds `tileVectors` × `tileColumns` vectors of C in registers. */
  readonly tileVectors: number;
  readonly tileColumns: number;
}

export interface ElementType {
  readonly name: string;
  readonly realBytes: 4 | 8;
  /** Real numbers per element. */
  readonly parts: 1 | 2;
}

/** Kernel tables list the element types in this order. */
export const ELEMENT_TYPES: readonly ElementType[] = [
  { name: "float64", realBytes: 8, parts: 1 },
  { name: "float32", realBytes: 4, parts: 1 },
  { name: "complex128", realBytes: 8, parts: 2 },
  { name: "complex64", realBytes: 4, parts: 2 },
];
