import { type Complex, type Dtype, type Scalar, TRAITS } from "./dtype";

// Arithmetic on single elements, real or complex. Real operands give a real result.

export function re(x: Scalar): number {
  return typeof x === "number" ? x : x.re;
}

export function im(x: Scalar): number {
  return typeof x === "number" ? 0 : x.im;
}

/** `x` in the form that results of type `dtype` have, with no negative zero. */
export function asScalar<D extends Dtype>(dtype: D, x: Scalar): Scalar<D> {
  return (TRAITS[dtype].parts === 1 ? re(x) + 0 : { re: re(x) + 0, im: im(x) + 0 }) as Scalar<D>;
}

export function abs(x: Scalar): number {
  return typeof x === "number" ? Math.abs(x) : Math.hypot(x.re, x.im);
}

/** max(|re|, |im|): within √2 of the modulus, and it cannot overflow. */
export function largestPart(x: Scalar): number {
  return Math.max(Math.abs(re(x)), Math.abs(im(x)));
}

export function isZero(x: Scalar): boolean {
  return re(x) === 0 && im(x) === 0;
}

export function isFiniteScalar(x: Scalar): boolean {
  return Number.isFinite(re(x)) && Number.isFinite(im(x));
}

export function negate(x: Scalar): Scalar {
  return typeof x === "number" ? -x : { re: -x.re, im: -x.im };
}

export function conjugate(x: Scalar): Scalar {
  return typeof x === "number" ? x : { re: x.re, im: -x.im };
}

export function add(x: Scalar, y: Scalar): Scalar {
  if (typeof x === "number" && typeof y === "number") return x + y;
  return { re: re(x) + re(y), im: im(x) + im(y) };
}

export function multiply(x: Scalar, y: Scalar): Scalar {
  if (typeof y === "number") return typeof x === "number" ? x * y : { re: x.re * y, im: x.im * y };
  if (typeof x === "number") return multiply(y, x);
  return { re: x.re * y.re - x.im * y.im, im: x.re * y.im + x.im * y.re };
}

export function divide(x: Scalar, y: Scalar): Scalar {
  if (typeof y === "number") return typeof x === "number" ? x / y : { re: x.re / y, im: x.im / y };
  // Dividing by the larger part first keeps |y|² in range.
  const size = largestPart(y);
  const unit = divide(y, size) as Complex;
  const inverse = divide(conjugate(unit), unit.re ** 2 + unit.im ** 2);
  return multiply(divide(x, size), inverse);
}

export function greatestCommonDivisor(x: bigint, y: bigint): bigint {
  let [a, b] = [x, y];
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}
