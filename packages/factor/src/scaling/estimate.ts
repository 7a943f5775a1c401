// The error of an elimination, from a border of fixed random rows. It gives the Pfaffian of some
// X + E, and so errs by about ‖E‖·‖X⁻¹‖. Each corner zᵀ·X⁻¹·w has the mean square ‖X⁻¹‖², in
// Frobenius's norm.
import { type Block, scratch } from "@ltlt/kernels/internal";
import type { Dtype, Storage } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import { SAFE, Wide } from "./wide";

/** A Pfaffian, and a bound on its relative error, which is Infinity if nothing is known. */
export interface Estimated {
  readonly value: Wide;
  readonly error: number;
}

/** The result of an elimination in floating point. */
export interface Attempt extends Estimated {
  /**
   * About max|X|·‖X⁻¹‖/√n, with any growth. It comes from the first sample alone, so that asking
   * for an estimate changes no decision.
   */
  readonly condition: number;
  readonly epsilon: number;
}

/** What an elimination fills in, beside its factors; see `Gauge` in the kernels. */
export interface Gauge {
  /** The border's rows, as columns. */
  readonly border: Block;
  /** One column: `figures`, then `factors`. */
  readonly record: Block;
  readonly figures: Block;
  readonly factors: Block;
  readonly largest: number;
}

/** One sample is too small by a factor t once in t times; eight together, about once in t⁸. */
export const SAMPLES_FOR_ESTIMATE = 8;
/** A pivot below this share of the grown entries gets a closer look. */
const SMALL_PIVOT = 2 ** -16;
const UNKNOWN = Number.POSITIVE_INFINITY;

export const EXACT_ZERO: Estimated = { value: new Wide(0), error: 0 };

/** In [−√3, √3), with variance 1. Not ±1, which a repeated row could cancel. */
export function probe(index: number, row: number): number {
  let bits = Math.imul(index + 1, 0x9e3779b9) + Math.imul(row + 1, 0x7f4a7c15);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) * (Math.sqrt(3) / 2 ** 31);
}

/** Fills the columns of `border` with the border's rows. */
export function fillBorder(border: Block): Block {
  const { data } = border.store;
  const { parts } = TRAITS[border.dtype];
  const step = border.rowStride * parts;
  for (let c = 0; c < border.columns; c++) {
    for (let i = 0, at = border.position(0, c) * parts; i < border.rows; i++, at += step) {
      data[at + parts - 1] = 0;
      data[at] = probe(i, c);
    }
  }
  return border;
}

/** A fresh gauge around a border of garbage, inside `withScratch`. */
export function gaugeOn(border: Block, largest: number): Gauge {
  const [count, pairs] = [1 + border.columns / 2, border.rows / 2];
  const record = scratch(border.dtype, count + pairs);
  for (let k = 0; k < count; k++) record.set(k, 0, 0);
  const [figures, factors] = [record.part(0, 0, count, 1), record.part(count, 0, pairs, 1)];
  return { border: fillBorder(border), record, figures, factors, largest };
}

export function readGauge({ record, border, largest }: Gauge, roundings: number): Attempt {
  const reader = new RecordReader(record.dtype, border.rows, border.columns / 2, roundings);
  const { parts } = TRAITS[record.dtype];
  return reader.read(record.store.data, record.offset * parts, parts, largest);
}

/** Judges an elimination's figures and factors. It is itself the result, so that a batch makes no objects. */
export class RecordReader implements Attempt {
  readonly value = new Wide();
  error = UNKNOWN;
  condition = UNKNOWN;
  readonly epsilon: number;
  private growth = UNKNOWN;
  /** A lower bound on ‖X⁻¹‖. After a tiny pivot, huge terms can cancel in a corner, and take the true ones along. */
  private floor = UNKNOWN;
  private readonly isComplex: boolean;
  private readonly root: number;
  private readonly errorPerCorner: number;

  /** `roundings` is how often the elimination may round one entry. */
  constructor(
    dtype: Dtype,
    private readonly order: number,
    private readonly samples: number,
    roundings: number,
  ) {
    this.epsilon = TRAITS[dtype].epsilon;
    this.isComplex = TRAITS[dtype].parts === 2;
    this.root = 1 / Math.sqrt(order);
    this.errorPerCorner = marginFor(roundings) * this.epsilon * Math.sqrt(order / samples);
  }

  /** The record's elements lie in `data` from `start` on, `step` numbers apart. */
  read(data: Storage, start: number, step: number, largest: number): Attempt {
    const corner =
      Math.abs(data[start + step]) + (this.isComplex ? Math.abs(data[start + step + 1]) : 0);
    const failure = this.multiplyPivots(data, start, step);
    if (failure !== undefined) return failure;
    if (Number.isNaN(corner)) return { ...FAILED, value: this.value };
    // Round-off is of the size of the grown entries; on a lattice it also adds up coherently.
    const size = largest + this.growth * this.root;
    this.condition = size * Math.max(corner, this.floor) * this.root;
    // One sample gives no bound.
    if (this.samples > 1) this.error = this.errorOf(data, start, step, size);
    return this;
  }

  /** Finds the value and the growth. A product that doubles hold, as most do, takes no calls. */
  private multiplyPivots(data: Storage, start: number, step: number): Attempt | undefined {
    const { isComplex, value, order } = this;
    const pivots = start + (1 + this.samples) * step;
    let re = 1;
    let im = 0;
    let growth = data[start];
    for (let k = 0, at = pivots; k < order; k += 2, at += step) {
      const a = data[at];
      const b = isComplex ? data[at + 1] : 0;
      const pivot = Math.abs(a) + Math.abs(b);
      // The larger of the two, without the cost of `Math.max` or of a branch.
      growth = (growth + pivot + Math.abs(growth - pivot)) / 2;
      const product = re * a - im * b;
      im = re * b + im * a;
      re = product;
      const size = Math.abs(re) + Math.abs(im);
      if (!(size < SAFE && size > 1 / SAFE && pivot > SMALL_PIVOT * growth))
        return this.multiplyWidely(data, start, pivots, step);
    }
    value.re = re;
    value.im = im;
    value.exponent = 0;
    this.growth = growth;
    this.floor = 0;
    return undefined;
  }

  private multiplyWidely(
    data: Storage,
    start: number,
    pivots: number,
    step: number,
  ): Attempt | undefined {
    const { value } = this;
    const largestPivot = value.setToProduct(data, pivots, step, this.order >> 1, this.isComplex);
    if (value.isZero) return { ...FAILED, value };
    this.growth = Math.max(data[start], largestPivot);
    let least = UNKNOWN;
    for (let k = 0, at = pivots; k < this.order; k += 2, at += step)
      least = Math.min(least, Math.abs(data[at]) + (this.isComplex ? Math.abs(data[at + 1]) : 0));
    // A pivot is at least a quarter of each entry in its column of a Schur complement, whose inverse is part of X⁻¹.
    this.floor = this.root / 4 / least;
    return this.growth < UNKNOWN ? undefined : FAILED;
  }

  private errorOf(data: Storage, start: number, step: number, size: number): number {
    let squares = 0;
    for (let k = 1, at = start + step; k <= this.samples; k++, at += step)
      squares += (size * data[at]) ** 2 + (this.isComplex ? (size * data[at + 1]) ** 2 : 0);
    const length = Math.max(Math.sqrt(squares), size * this.floor * Math.sqrt(this.samples));
    return beyondFirstOrder(this.errorPerCorner * length);
  }
}

/**
 * Covers the scatter of the samples and of the round-off, and round-off of one sign: each of the n/2 pivots
 * may lose ε/2 in each of its roundings, where the estimate is at least n·ε.
 */
export function marginFor(roundings: number): number {
  return Math.sqrt(16 + (roundings * roundings) / 16);
}

/** Once a first-order bound nears 1, the true value may be of any smaller size, and of either sign. */
export function beyondFirstOrder(error: number): number {
  return error < 0.5 ? error / (1 - error) : UNKNOWN;
}

/** An elimination that overflowed, or was not made. */
export const FAILED: Attempt = {
  value: new Wide(0),
  error: UNKNOWN,
  condition: UNKNOWN,
  epsilon: 1,
};

/** Whether a matrix with this largest entry can be eliminated without scaling. */
export function hasOrdinaryScale(dtype: Dtype, largest: number): boolean {
  return isWithin(ordinaryScaleOf(dtype), largest);
}

export function isWithin(scale: number, largest: number): boolean {
  return largest < scale && largest * scale > 1;
}

export function ordinaryScaleOf(dtype: Dtype): number {
  return TRAITS[dtype].Storage === Float64Array ? 2 ** 100 : 2 ** 18;
}
