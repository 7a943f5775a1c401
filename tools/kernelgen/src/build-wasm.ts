import binaryen from "binaryen";
import { type Kernels, printKernels } from "./kernel";
import { watPrinter } from "./print/wat";
import type { ElementType, Target } from "./target";

/** A module that imports `env.memory`, unshared, with 1 to 65536 pages. */
export function buildWasm(kernels: Kernels, target: Target, type: ElementType): Uint8Array {
  const module = binaryen.parseText(printKernels(kernels, watPrinter(target, type)));
  try {
    const { SIMD128, NontrappingFPToInt, RelaxedSIMD } = binaryen.Features;
    const relaxed = target.name === "relaxed-simd" ? RelaxedSIMD : 0;
    module.setFeatures(SIMD128 | NontrappingFPToInt | relaxed);
    if (!module.validate()) throw new Error(`invalid WebAssembly for ${target.name} ${type.name}`);
    // Only tidying: the engine optimizes.
    module.runPasses([
      "precompute",
      "simplify-locals-nostructure",
      "precompute",
      "optimize-instructions",
      "vacuum",
      "reorder-locals",
      "coalesce-locals",
      "vacuum",
      "reorder-locals",
    ]);
    return module.emitBinary();
  } finally {
    module.dispose();
  }
}
