// Measures the inverse M while the fronts go by, so that none has to be kept. A border Z of random rows is taken
// through each front's pairs, which add up the corners G = Z·M·Zᵀ. Its numbers are integers, with only as many digits
// as they need, and G is exact. So the border's own round-off only changes Z, by far less than the margin.
import {
  addProduct,
  Block,
  DIGIT_BITS,
  Planes,
  scratch,
  withScratch,
} from "@ltlt/kernels/internal";
import type { Dtype, Storage } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import { probe } from "../scaling/estimate";
import { FixedPoint, zeroPlanes } from "./digits";
import { twist } from "./pairs";
import { substituteForwards } from "./substitute";

/**
 * At worst M has rank 2, and G is ‖M‖ times the wedge of two random vectors with this many entries. That is
 * below t about once in t⁻³ times, so the margin fails about once in 2³⁰.
 */
const ROWS = 4;
export const MARGIN_BITS = 11;
/** A term loses at most 2⁴¹ units, and there are fewer than n² of them. Z lies this many bits above n². */
const CLEAR_BITS = 56;
/** Planes of zeros before the longest number: one to grow into, and one to show that nothing has overflowed. */
const HEADROOM = 2;

export class PlanesBorder {
  /** The digits of each index that has been met and not eliminated, without the leading zeros. */
  private readonly waiting = new Map<number, Storage>();
  private readonly G: Planes;
  /** log₂ of the size of Z's entries. */
  private readonly unit: number;
  private readonly fewest: number;
  private readonly most: number;
  /** The doubles in one plane of one index. */
  private readonly width: number;

  /** For fronts with so many planes, inside `withScratch`. */
  constructor(
    private readonly dtype: Dtype,
    order: number,
    planes: number,
  ) {
    this.unit = CLEAR_BITS + 2 * Math.ceil(Math.log2(order));
    this.fewest = Math.ceil((this.unit + 2) / DIGIT_BITS);
    // No number exceeds 2¹⁰·n²·‖M‖ times Z's size. So with more digits, 1/‖M‖ is below the fronts' last plane.
    this.most = planes + 2 * this.fewest;
    this.width = ROWS * TRAITS[dtype].parts;
    this.G = this.allocate(ROWS, 2 * this.most);
  }

  /** log₂ of a bound on the norm of the inverse, for the indices that have been eliminated. */
  get norm(): number {
    const { block, count } = this.G;
    const [format, { parts }] = [new FixedPoint(count), TRAITS[this.dtype]];
    let size = Number.NEGATIVE_INFINITY;
    for (let j = 0; j < ROWS; j++) {
      const top = block.position(0, j * count) * parts;
      for (let at = top + (j + 1) * parts; at < top + this.width; at++)
        size = Math.max(size, format.logSize(block.store.data, at, this.width));
    }
    return size + DIGIT_BITS * (count - 1) - 2 * this.unit + MARGIN_BITS;
  }

  /** Takes in a front's eliminated columns, whose rows are the indices `labels`. False if M is too large for them. */
  pass(P: Planes, labels: Int32Array): boolean {
    let longest = this.fewest;
    for (const i of labels)
      longest = Math.max(longest, (this.waiting.get(i)?.length ?? 0) / this.width);
    for (let count = longest + HEADROOM; ; count *= 2) {
      if (withScratch(() => this.passIn(Math.min(count, this.most), P, labels))) return true;
      if (count >= this.most) return false;
    }
  }

  /** Changes nothing unless so many planes suffice. */
  private passIn(count: number, P: Planes, labels: Int32Array): boolean {
    const { waiting, width, G } = this;
    const Y = this.gather(labels, count);
    if (!substituteForwards(P, Y)) return false;
    const zeros = labels.map((_, k) => zeroPlanes(Y.part(0, k, ROWS, 1)));
    if (zeros.includes(0)) return false;

    const A = Y.part(0, 0, ROWS, P.columns);
    const B = twist(A, this.allocate(P.columns, count));
    addProduct({ sign: 1, A, B, shift: 2 * count - 1 - G.count }, G);
    const { data } = Y.block.store;
    for (let k = 0, at = this.startOf(Y); k < labels.length; k++, at += count * width) {
      if (k < P.columns) waiting.delete(labels[k]);
      else waiting.set(labels[k], data.slice(at + zeros[k] * width, at + count * width));
    }
    return true;
  }

  private gather(labels: Int32Array, count: number): Planes {
    const { width, unit } = this;
    const Y = this.allocate(labels.length, count);
    const [{ data }, format] = [Y.block.store, new FixedPoint(count)];
    const exponent = unit - DIGIT_BITS * (count - 1);
    for (let k = 0, at = this.startOf(Y); k < labels.length; k++, at += count * width) {
      const digits = this.waiting.get(labels[k]);
      if (digits) data.set(digits, at + count * width - digits.length);
      for (let c = 0; c < ROWS && !digits; c++)
        format.write(data, at + (c * width) / ROWS, width, probe(labels[k], c), exponent);
    }
    return Y;
  }

  /** Zeros, with no padding, so that the digits of a column lie together. */
  private allocate(columns: number, count: number): Planes {
    const { store, offset } = scratch(this.dtype, ROWS * columns * count);
    return new Planes(new Block(store, offset, ROWS, columns * count, 1, ROWS), count).clear();
  }

  private startOf({ block }: Planes): number {
    return block.offset * TRAITS[this.dtype].parts;
  }
}
