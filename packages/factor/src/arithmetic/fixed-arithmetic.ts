import type { Balanced } from "../scaling/balance";
import { dyadic } from "../scaling/exponents";
import { Wide } from "../scaling/wide";
import type { Arithmetic, Row } from "./elimination";

/** The product of the pivots keeps this many bits. */
const PRODUCT_BITS = 128;
/** A pivot may be this many bits below the largest entry of its row, which limits the fill. */
const PIVOT_SLACK = 2n;

function absolute(x: bigint): bigint {
  return x < 0n ? -x : x;
}

/** The bits of |x|, or up to three more. */
export function bitsOf(x: bigint): number {
  return 4 * absolute(x).toString(16).length;
}

/**
 * Fixed point: a bigint for each part, with `bits` binary places. In a balanced matrix, whose
 * largest entries are near 1, that is as good as floating point, and needs no aligning.
 */
export class FixedArithmetic implements Arithmetic<bigint> {
  readonly width: 1 | 2;
  /** The largest part of any entry so far, outside the border. */
  growth = 0n;
  /** With twice the places, so that a sum of products is rounded once. */
  private readonly sums: bigint[];
  private readonly places: bigint;
  private readonly half: bigint;
  private readonly product = { re: 1n, im: 0n, exponent: 0 };

  constructor(
    private readonly balanced: Balanced,
    private readonly bits: number,
    private readonly borderStart: number,
  ) {
    this.width = balanced.graph.parts;
    this.sums = Array(balanced.graph.order * this.width).fill(0n);
    this.places = BigInt(bits);
    this.half = 1n << (this.places - 1n);
  }

  pivotProduct(): Wide {
    const { re, im, exponent } = this.product;
    return new Wide(Number(re), Number(im), exponent);
  }

  load(k: number, i: number, j: number): void {
    const { graph, exponents } = this.balanced;
    // The border is given for the balanced matrix.
    const scaling = j < this.borderStart ? exponents[i] + exponents[j] : 0;
    for (let part = 0; part < this.width; part++) {
      const { integer, exponent } = dyadic(graph.values[k * this.width + part]);
      const shift = exponent + scaling + 2 * this.bits;
      this.sums[j * this.width + part] = BigInt(integer) << BigInt(shift);
    }
  }

  addMultiple({ indices, values }: Row<bigint>, weights: bigint[], at: number, sign: number): void {
    const { sums } = this;
    const a = sign > 0 ? weights[at] : -weights[at];
    if (this.width === 1) {
      for (let k = 0; k < indices.length; k++) sums[indices[k]] += a * values[k];
      return;
    }
    const b = sign > 0 ? weights[at + 1] : -weights[at + 1];
    for (let k = 0; k < indices.length; k++) {
      sums[2 * indices[k]] += a * values[2 * k] - b * values[2 * k + 1];
      sums[2 * indices[k] + 1] += a * values[2 * k + 1] + b * values[2 * k];
    }
  }

  collect(j: number, { indices, values }: Row<bigint>): void {
    const { sums, width } = this;
    let isZero = true;
    for (let at = j * width; at < (j + 1) * width; at++) {
      const rounded = (sums[at] + this.half) >> this.places;
      sums[at] = 0n;
      values.push(rounded);
      isZero &&= rounded === 0n;
      if (j < this.borderStart && absolute(rounded) > this.growth) this.growth = absolute(rounded);
    }
    if (isZero) values.length -= width;
    else indices.push(j);
  }

  fitAsPivot({ indices, values }: Row<bigint>, end: number): (position: number) => boolean {
    const sizeAt = (k: number): bigint =>
      this.width === 1
        ? absolute(values[k])
        : absolute(values[2 * k]) + absolute(values[2 * k + 1]);
    const sizes = indices.map((index, k) => (index < end ? sizeAt(k) : 0n));
    let most = 0n;
    for (const size of sizes) if (size > most) most = size;
    return (position) => sizes[position] >= most >> PIVOT_SLACK;
  }

  divideByPivot({ values }: Row<bigint>, at: number): void {
    const { places } = this;
    const [a, b] = [values[at], this.width === 2 ? values[at + 1] : 0n];
    this.multiplyProduct(a, b);
    if (this.width === 1) {
      for (let k = 0; k < at; k++) values[k] = (values[k] << places) / a;
      return;
    }
    const square = a * a + b * b;
    for (let k = 0; k < at; k += 2) {
      const [re, im] = [values[k], values[k + 1]];
      values[k] = ((re * a + im * b) << places) / square;
      values[k + 1] = ((im * a - re * b) << places) / square;
    }
  }

  private multiplyProduct(a: bigint, b: bigint): void {
    const { product } = this;
    const [re, im] = [product.re * a - product.im * b, product.re * b + product.im * a];
    const excess = Math.max(bitsOf(re), bitsOf(im)) - PRODUCT_BITS;
    product.re = re >> BigInt(excess);
    product.im = im >> BigInt(excess);
    product.exponent += excess - this.bits;
  }
}
