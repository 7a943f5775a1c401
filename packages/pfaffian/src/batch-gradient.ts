import type { Dtype, Matrix, Storage } from "@ltlt/matrix";
import { allocateStorage } from "@ltlt/matrix/internal";
import { type BatchInput, batchOf, ofMember } from "./batch-input";
import {
  checkGradientOptions,
  type GradientOptions,
  logPfaffianGradient,
  pfaffianGradient,
} from "./gradient";

/** A gradient for each member, row-major, in the form that a batch has. */
export interface GradientBatch {
  data: Storage;
  shape: [count: number, rows: number, columns: number];
  dtype: Dtype;
}

/** `logPfaffianGradient` of each member. A bad or singular member's error has its `index`. */
export function logPfaffianGradientBatch(
  matrices: BatchInput,
  options: GradientOptions = {},
): GradientBatch {
  return gradients(matrices, options, logPfaffianGradient);
}

/** `pfaffianGradient` of each member. A bad member's error has its `index`. */
export function pfaffianGradientBatch(
  matrices: BatchInput,
  options: GradientOptions = {},
): GradientBatch {
  return gradients(matrices, options, pfaffianGradient);
}

function gradients(
  matrices: BatchInput,
  options: GradientOptions,
  gradientOf: (A: Matrix, options: GradientOptions) => Matrix,
): GradientBatch {
  checkGradientOptions(options);
  const { count, parts, member } = batchOf(matrices);
  const dtypes = new Set(Array.from({ length: count }, (_, index) => member(index).dtype));
  const dtype = dtypes.size === 1 ? [...dtypes][0] : parts === 1 ? "float64" : "complex128";
  const n = count === 0 ? 0 : member(0).rows;
  const data = allocateStorage(dtype, count * n * n);
  for (let index = 0; index < count; index++) {
    try {
      const G = gradientOf(member(index), options);
      data.set((G.dtype === dtype ? G : G.copy(dtype)).data, index * n * n * parts);
    } catch (error) {
      throw ofMember(index, error);
    }
  }
  return { data, shape: [count, n, n], dtype };
}
