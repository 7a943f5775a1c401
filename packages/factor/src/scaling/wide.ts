import type { Dtype, Scalar, Storage } from "@ltlt/matrix";
import { asScalar, im, re } from "@ltlt/matrix/internal";
import { exponentOf, timesPowerOfTwo } from "./exponents";

/** Products of two numbers within this factor of 1 neither overflow nor underflow, even squared. */
export const SAFE = 2 ** 250;

/** ln 2 in two parts, of which the first times an exponent is exact. */
const LN2_HEAD = 726817 / 2 ** 20;
const LN2_TAIL = 4.7493250390316726e-7;

function isSafe(real: number, imaginary: number): boolean {
  const size = Math.abs(real) + Math.abs(imaginary);
  return size === 0 || (size < SAFE && size > 1 / SAFE);
}

/** (re + i·im)·2^exponent: a number that cannot overflow or underflow. Its methods change it. */
export class Wide {
  // A field that starts as undefined, as a parameter property does, makes V8 box every double put into it.
  re = 1;
  im = 0;
  exponent = 0;

  constructor(re = 1, im = 0, exponent = 0) {
    this.re = re;
    this.im = im;
    this.exponent = exponent;
    if (!isSafe(re, im)) this.normalize();
  }

  static of(x: Scalar): Wide {
    return new Wide(re(x), im(x));
  }

  get isZero(): boolean {
    return this.re === 0 && this.im === 0;
  }

  copy(): Wide {
    return new Wide(this.re, this.im, this.exponent);
  }

  /** Multiplies by a finite number. */
  multiply(real: number, imaginary = 0): this {
    if (!isSafe(real, imaginary)) return this.multiplyWide(new Wide(real, imaginary));
    const product = this.re * real - this.im * imaginary;
    this.im = this.re * imaginary + this.im * real;
    this.re = product;
    return isSafe(this.re, this.im) ? this : this.normalize();
  }

  /**
   * Becomes the product of `count` elements that lie `step` numbers apart, up to the first that is zero or
   * not finite. Returns the largest size among them, which is Infinity in the latter case.
   */
  setToProduct(data: Storage, at: number, step: number, count: number, isComplex: boolean): number {
    let largest = 0;
    this.re = 1;
    this.im = 0;
    this.exponent = 0;
    for (let k = at; k < at + count * step && !this.isZero; k += step) {
      const im = isComplex ? data[k + 1] : 0;
      largest = Math.max(largest, Math.abs(data[k]) + Math.abs(im));
      if (!Number.isFinite(largest)) return Number.POSITIVE_INFINITY;
      this.multiply(data[k], im);
    }
    return largest;
  }

  /** Multiplies by 2^exponent. */
  shift(exponent: number): this {
    this.exponent += exponent;
    return this;
  }

  multiplyWide(other: Wide): this {
    this.exponent += other.exponent;
    return this.multiply(other.re, other.im);
  }

  /** |this / other − 1|, or Infinity if `other` is zero. */
  distanceTo(other: Wide): number {
    if (other.isZero) return Number.POSITIVE_INFINITY;
    const { re, im, exponent } = this.copy().divide(other);
    return Math.hypot(timesPowerOfTwo(re, exponent) - 1, timesPowerOfTwo(im, exponent));
  }

  private divide(other: Wide): this {
    const square = other.re ** 2 + other.im ** 2;
    this.exponent -= other.exponent;
    return this.multiply(other.re / square, -other.im / square);
  }

  modulus(): number {
    return this.im === 0 ? Math.abs(this.re) : Math.sqrt(this.re ** 2 + this.im ** 2);
  }

  logAbs(): number {
    if (this.exponent === 0) return Math.log(this.modulus());
    // In one piece where a double holds it, or the two logarithms would cancel.
    const plain = timesPowerOfTwo(this.modulus(), this.exponent);
    const isNormal = plain > 2 ** -1000 && plain < 2 ** 1000;
    return isNormal
      ? Math.log(plain)
      : Math.log(this.modulus()) + this.exponent * LN2_TAIL + this.exponent * LN2_HEAD;
  }

  /** The nearest double, or pair of doubles. */
  toScalar<D extends Dtype>(dtype: D): Scalar<D> {
    const { exponent } = this;
    return asScalar(dtype, {
      re: timesPowerOfTwo(this.re, exponent),
      im: timesPowerOfTwo(this.im, exponent),
    });
  }

  toLog<D extends Dtype>(dtype: D): { sign: Scalar<D>; logAbs: number } {
    const modulus = this.modulus() || 1;
    return {
      sign: asScalar(dtype, { re: this.re / modulus, im: this.im / modulus }),
      logAbs: this.logAbs(),
    };
  }

  private normalize(): this {
    const shift = exponentOf(Math.max(Math.abs(this.re), Math.abs(this.im)));
    this.re = timesPowerOfTwo(this.re, -shift);
    this.im = timesPowerOfTwo(this.im, -shift);
    this.exponent += shift;
    return this;
  }
}
