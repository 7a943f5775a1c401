import type { Block } from "@ltlt/kernels/internal";
import type { Storage } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import type { Format } from "../planes/digits";
import { timesPowerOfTwo } from "../scaling/exponents";
import type { Wide } from "../scaling/wide";

/** One double for each number. */
export const FLOATING: Format = {
  planes: 1,
  write(data, at, _step, value, exponent) {
    data[at] = timesPowerOfTwo(value, exponent);
  },
  read: (data, at, _step, exponent) => timesPowerOfTwo(data[at], exponent),
  logSize: (data, at) => Math.log2(Math.abs(data[at])),
};

/** Fills a skew matrix with the entries of a scaled inverse, scaled back and times a factor, which rounds once. */
export class SkewWriter {
  private readonly parts: number;
  private readonly isCopy: boolean;
  private largestCopied = 0;
  private largestScaled = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly target: Block,
    private readonly factor: Wide,
    private readonly format: Format,
  ) {
    this.parts = TRAITS[target.dtype].parts;
    this.isCopy = format === FLOATING && isOne(factor);
    for (let i = 0; i < target.rows; i++) target.set(i, i, 0);
  }

  /** log₂ of the largest entry so far, without the factor. */
  get largest(): number {
    return Math.max(this.largestScaled, Math.log2(this.largestCopied));
  }

  /** Entry (i, j) is the element in `data` at `at`, times 2^exponent. */
  put(i: number, j: number, data: Storage, at: number, step: number, exponent: number): void {
    if (!this.isCopy || exponent !== 0) {
      this.putScaled(i, j, data, at, step, exponent);
      return;
    }
    for (let part = 0; part < this.parts; part++) {
      this.largestCopied = Math.max(this.largestCopied, Math.abs(data[at + part]));
      this.store(i, j, part, data[at + part]);
    }
  }

  private putScaled(
    i: number,
    j: number,
    data: Storage,
    at: number,
    step: number,
    exponent: number,
  ): void {
    const { format, factor, parts } = this;
    let size = format.logSize(data, at, step);
    if (parts === 2) size = Math.max(size, format.logSize(data, at + 1, step));
    this.largestScaled = Math.max(this.largestScaled, size + exponent);
    const own = Number.isFinite(size) ? Math.round(size) : 0;
    const re = format.read(data, at, step, -own);
    const im = parts === 2 ? format.read(data, at + 1, step, -own) : 0;
    for (let part = 0; part < parts; part++) {
      const product =
        part === 0 ? re * factor.re - im * factor.im : re * factor.im + im * factor.re;
      this.store(i, j, part, timesPowerOfTwo(product, own + exponent + factor.exponent));
    }
  }

  private store(i: number, j: number, part: number, value: number): void {
    const { target, parts } = this;
    target.store.data[target.position(i, j) * parts + part] = value + 0;
    target.store.data[target.position(j, i) * parts + part] = 0 - value;
  }
}

function isOne({ re, im, exponent }: Wide): boolean {
  return re === 1 && im === 0 && exponent === 0;
}

/** Multiplies a square with contiguous rows or columns, in place. */
export function timesWide(M: Block, factor: Wide): void {
  if (isOne(factor)) return;
  const { re: a, im: b, exponent } = factor;
  const { data } = M.store;
  const { parts } = TRAITS[M.dtype];
  // Three factors span any exponent at which something is left, and none of them is 0 or infinite.
  const third = Math.max(-1000, Math.min(1000, Math.trunc(exponent / 3)));
  const [step, last] = [2 ** third, 2 ** Math.max(-1000, Math.min(1000, exponent - 2 * third))];
  for (let line = 0; line < M.rows; line++) {
    const first = (M.offset + line * Math.max(M.rowStride, M.columnStride)) * parts;
    for (let at = first, end = first + M.rows * parts; at < end; at += parts) {
      const x = data[at];
      const y = parts === 2 ? data[at + 1] : 0;
      data[at] = (x * a - y * b) * step * step * last + 0;
      if (parts === 2) data[at + 1] = (x * b + y * a) * step * step * last + 0;
    }
  }
}
