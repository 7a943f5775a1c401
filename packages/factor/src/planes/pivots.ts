// Pivots alone become bigints. A pair's corner, which is its first column's rows j and j + 1, keeps
// the pivot τ as ρ = RADIX^−shift / τ and, below that, the shift.
import { addProduct, DIGIT_BITS, Planes, withScratch } from "@ltlt/kernels/internal";
import { re } from "@ltlt/matrix/internal";
import { bitsOf } from "../scaling/exponents";
import { Wide } from "../scaling/wide";
import { integersOf, putIntegers, zeroPlanes } from "./digits";

/** The product of the pivots keeps this many bits. */
const PRODUCT_BITS = 128;

export class PivotProduct {
  private re = 1n;
  private im = 0n;
  private exponent = 0;

  get value(): Wide {
    return new Wide(Number(this.re), Number(this.im), this.exponent);
  }

  /** Multiplies by −τ, and fills the corner. */
  take(tau: Planes, corner: Planes): void {
    const [a, b] = integersOf(tau);
    const places = DIGIT_BITS * (tau.count - 1);
    const [real, imaginary] = [this.im * b - this.re * a, -this.re * b - this.im * a];
    const excess = Math.max(bitsOf(real), bitsOf(imaginary)) - PRODUCT_BITS;
    this.re = real >> BigInt(excess);
    this.im = imaginary >> BigInt(excess);
    this.exponent += excess - places;

    // This puts ρ between 2 and twice the radix, unless τ is large.
    const shift = Math.max(0, zeroPlanes(tau) - 1);
    const [unit, square] = [1n << BigInt(2 * places - DIGIT_BITS * shift), a * a + b * b];
    putIntegers(corner, b === 0n ? [unit / a, 0n] : [(unit * a) / square, (-unit * b) / square]);
    corner.block.set(1, 0, shift);
  }
}

/** to := from / τ, for columns. Returns false if that is too large for its planes. */
export function divide(from: Planes, corner: Planes, to: Planes): boolean {
  const shift = re(corner.block.get(1));
  addProduct({ sign: 1, A: from, B: corner, shift }, to.clear());
  return zeroPlanes(from, shift) === shift;
}

export function divideInPlace(column: Planes, corner: Planes): boolean {
  return withScratch(() => {
    const own = Planes.scratch(column.block.dtype, column.rows, 1, column.count);
    return divide(own.assign(column), corner, column);
  });
}
