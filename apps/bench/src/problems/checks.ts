// Plain arithmetic that shares nothing with the code under test.
import type { Dtype, Matrix, Scalar } from "@ltlt/kernels";
import { TYPES, toComplex } from "./numbers";

export interface Logarithm {
  readonly sign: Scalar;
  readonly logAbs: number;
}

export function logProduct(factors: readonly Scalar[]): Logarithm {
  let [re, im, logAbs] = [1, 0, 0];
  for (const factor of factors.map(toComplex)) {
    const size = Math.hypot(factor.re, factor.im);
    [re, im] = [(re * factor.re - im * factor.im) / size, (re * factor.im + im * factor.re) / size];
    logAbs += Math.log(size);
  }
  return { sign: { re, im }, logAbs };
}

export function negatedIfOdd({ sign, logAbs }: Logarithm, count: number): Logarithm {
  return { sign: logProduct([sign, (-1) ** count]).sign, logAbs };
}

/** Pf = det(P)·∏ −τ[2k], where each swap negates det(P). */
export function pfaffianOfFactors(n: number, tau: (j: number) => Scalar, swaps: number): Logarithm {
  const evenTaus = Array.from({ length: n / 2 }, (_, k) => tau(2 * k));
  return negatedIfOdd(logProduct(evenTaus), n / 2 + swaps);
}

export function checkLogarithm(got: Logarithm, expected: Logarithm, tolerance: number): void {
  const [a, b] = [toComplex(got.sign), toComplex(expected.sign)];
  const error = Math.hypot(a.re - b.re, a.im - b.im, got.logAbs - expected.logAbs);
  if (error <= tolerance) return;
  throw new Error(`expected ${JSON.stringify(expected)}, got ${JSON.stringify(got)}`);
}

/** Compares relative to the largest expected entry. NaN never passes. */
export function checkVector(
  got: ArrayLike<number>,
  expected: ArrayLike<number>,
  dtype: Dtype,
): void {
  let [error, scale] = [0, 0];
  for (let k = 0; k < expected.length; k++) {
    error = Math.max(error, Math.abs(got[k] - expected[k]));
    scale = Math.max(scale, Math.abs(expected[k]));
  }
  if (!(error <= TYPES[dtype].tolerance * scale)) {
    throw new Error(`its relative error is ${(error / scale).toPrecision(2)}`);
  }
}

/** A·x, with complex values interleaved. */
export function times(A: Matrix, x: ArrayLike<number>): Float64Array {
  const { data, offset, rows, columns, stride } = A;
  const { parts } = TYPES[A.dtype];
  const y = new Float64Array(rows * parts);
  const add = (i: number, j: number): void => {
    const at = (offset + i * stride[0] + j * stride[1]) * parts;
    y[parts * i] += data[at] * x[parts * j];
    if (parts === 1) return;
    y[2 * i] -= data[at + 1] * x[2 * j + 1];
    y[2 * i + 1] += data[at] * x[2 * j + 1] + data[at + 1] * x[2 * j];
  };
  if (stride[1] === 1) for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) add(i, j);
  else for (let j = 0; j < columns; j++) for (let i = 0; i < rows; i++) add(i, j);
  return y;
}
