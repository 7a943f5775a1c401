import type { Complex, Dtype, Scalar } from "@ltlt/kernels";

export type Numbers = Float64Array | Float32Array;

interface Traits {
  /** The first letter of a BLAS routine's name. */
  readonly prefix: string;
  readonly parts: 1 | 2;
  /** Real flops for each flop of the real algorithm. */
  readonly flops: 1 | 4;
  /** The error that a check allows. Test matrices are well conditioned. */
  readonly tolerance: number;
  readonly Storage: Float64ArrayConstructor | Float32ArrayConstructor;
}

export const TYPES: Readonly<Record<Dtype, Traits>> = {
  float64: { prefix: "d", parts: 1, flops: 1, tolerance: 1e-8, Storage: Float64Array },
  float32: { prefix: "s", parts: 1, flops: 1, tolerance: 1e-2, Storage: Float32Array },
  complex128: { prefix: "z", parts: 2, flops: 4, tolerance: 1e-8, Storage: Float64Array },
  complex64: { prefix: "c", parts: 2, flops: 4, tolerance: 1e-2, Storage: Float32Array },
};

export function zeros(dtype: Dtype, count: number): Numbers {
  return new TYPES[dtype].Storage(count * TYPES[dtype].parts);
}

/** Uniform in [0, 1), from Marsaglia's 32-bit xorshift. */
export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/** Each part is uniform in [−1, 1). */
export function randomNumbers(dtype: Dtype, count: number, seed: number): Numbers {
  const [data, random] = [zeros(dtype, count), seededRandom(seed)];
  for (let k = 0; k < data.length; k++) data[k] = 2 * random() - 1;
  return data;
}

export function toComplex(value: Scalar): Complex {
  return typeof value === "number" ? { re: value, im: 0 } : value;
}

export function elementAt(dtype: Dtype, data: ArrayLike<number>, k: number): Scalar {
  return TYPES[dtype].parts === 1 ? data[k] : { re: data[2 * k], im: data[2 * k + 1] };
}
