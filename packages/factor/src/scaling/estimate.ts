// The error of an elimination, from a border of fixed random rows. It gives the Pfaffian of some
// X + E, and so errs by about ‖E‖·‖X⁻¹‖. Each corner zᵀ·X⁻¹·w has the mean square ‖X⁻¹‖², in
// Frobenius's norm.
import { type Block, scratch } from "@ltlt/kernels/internal";
import type { Dtype, Storage } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import { Wide } from "./wide";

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
/** Covers the scatter of the samples and of the round-off. */
const MARGIN = 4;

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

export function readGauge({ record, border, largest }: Gauge): Attempt {
  return readRecord(record, record.offset, border.rows, border.columns / 2, largest);
}

/** Judges the figures and factors that lie down a column of `block`, from the store's `position` on. */
export function readRecord(
  block: Block,
  position: number,
  order: number,
  samples: number,
  largest: number,
): Attempt {
  const { data } = block.store;
  const { parts, epsilon } = TRAITS[block.dtype];
  const value = new Wide();
  const step = block.rowStride * parts;
  let growth = data[position * parts];
  for (let k = 0, at = position * parts + (1 + samples) * step; k < order; k += 2, at += step) {
    const im = parts === 2 ? data[at + 1] : 0;
    const size = Math.abs(data[at]) + Math.abs(im);
    if (size === 0) return unknown(new Wide(0));
    if (!(size < Number.POSITIVE_INFINITY)) return FAILED;
    if (size > growth) growth = size;
    value.multiply(data[at], im);
  }

  // Round-off is of the size of the grown entries; on a lattice it also adds up coherently.
  const size = largest + growth / Math.sqrt(order);
  let squares = 0;
  let condition = 0;
  for (let k = 0, at = position * parts + step; k < samples; k++, at += step) {
    const re = size * data[at];
    const im = parts === 2 ? size * data[at + 1] : 0;
    squares += re * re + im * im;
    if (k === 0) condition = Math.sqrt(squares / order);
  }
  if (Number.isNaN(condition)) return unknown(value);
  const error = MARGIN * epsilon * Math.sqrt((order * squares) / samples);
  return { value, error: beyondFirstOrder(error), condition, epsilon };
}

/**
 * `readRecord` for many records with one sample, without its objects: it only finds those whose scale is
 * ordinary, whose condition is within a limit, and whose Pfaffian a double holds with ease.
 */
export class PlainReader {
  /** What `read` found. It is overwritten by the next call. */
  readonly found: Estimated = { value: new Wide(), error: Number.POSITIVE_INFINITY };
  private readonly isComplex: boolean;
  private readonly scale: number;
  private readonly root: number;

  constructor(
    readonly dtype: Dtype,
    readonly order: number,
    private readonly limit: number,
  ) {
    this.isComplex = TRAITS[dtype].parts === 2;
    this.scale = ordinaryScaleOf(dtype);
    this.root = 1 / Math.sqrt(order);
  }

  /** Whether `found` is the record's Pfaffian, though its condition may be past the limit. */
  isInRange = false;

  /** The record's numbers lie in `data` from `start` on, `step` apart. */
  read(data: Storage, start: number, step: number, largest: number): boolean {
    const { isComplex } = this;
    let growth = data[start];
    let re = 1;
    let im = 0;
    for (let k = 0, at = start + 2 * step; k < this.order; k += 2, at += step) {
      const a = data[at];
      const b = isComplex ? data[at + 1] : 0;
      // The larger of the two, without the cost of `Math.max` or of a branch.
      const pivot = Math.abs(a) + Math.abs(b);
      growth = (growth + pivot + Math.abs(growth - pivot)) / 2;
      const product = re * a - im * b;
      im = re * b + im * a;
      re = product;
    }
    const corner =
      Math.abs(data[start + step]) + (isComplex ? Math.abs(data[start + step + 1]) : 0);
    const size = Math.abs(re) + Math.abs(im);
    this.found.value.re = re;
    this.found.value.im = im;
    this.isInRange = isWithin(this.scale, largest) && size < 2 ** 250 && size > 2 ** -250;
    return (
      this.isInRange && (largest + growth * this.root) * corner * this.root < 0.999 * this.limit
    );
  }

  /** Whether an elimination of ordinary scale stopped at a zero. If so, that becomes `found`. */
  hasZeroPivot(data: Storage, start: number, step: number, largest: number): boolean {
    if (!isWithin(this.scale, largest)) return false;
    for (let k = 0, at = start + 2 * step; k < this.order; k += 2, at += step) {
      const size = Math.abs(data[at]) + (this.isComplex ? Math.abs(data[at + 1]) : 0);
      if (size > 0 && size < Number.POSITIVE_INFINITY) continue;
      this.found.value.re = 0;
      this.found.value.im = 0;
      return size === 0;
    }
    return false;
  }
}

/** Once a first-order bound nears 1, the true value may be of any smaller size, and of either sign. */
export function beyondFirstOrder(error: number): number {
  return error < 0.5 ? error / (1 - error) : Number.POSITIVE_INFINITY;
}

function unknown(value: Wide): Attempt {
  const infinity = Number.POSITIVE_INFINITY;
  return { value, error: infinity, condition: infinity, epsilon: 1 };
}

/** An elimination that overflowed, or was not made. */
export const FAILED: Attempt = unknown(new Wide(0));

/** Whether a matrix with this largest entry can be eliminated without scaling. */
export function hasOrdinaryScale(dtype: Dtype, largest: number): boolean {
  return isWithin(ordinaryScaleOf(dtype), largest);
}

function isWithin(scale: number, largest: number): boolean {
  return largest < scale && largest * scale > 1;
}

/** The result times 2^exponent. */
export function shifted<T extends Estimated>(result: T, exponent: number): T {
  const { re, im } = result.value;
  return { ...result, value: new Wide(re, im, result.value.exponent + exponent) };
}

function ordinaryScaleOf(dtype: Dtype): number {
  return TRAITS[dtype].Storage === Float64Array ? 2 ** 100 : 2 ** 18;
}
