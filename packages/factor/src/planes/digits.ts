// Single numbers in planes. A real number's digits lie in `data` from `at` on, `step` apart.
import { DIGIT_BITS, type Planes, RADIX } from "@ltlt/kernels/internal";
import type { Storage } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import { exponentOf, timesPowerOfTwo } from "../scaling/exponents";

/** How real numbers lie in memory. */
export interface Format {
  readonly planes: number;
  /** Stores value·2^exponent, where there are zeros. */
  write(data: Storage, at: number, step: number, value: number, exponent: number): void;
  /** The double nearest to the number times 2^exponent. */
  read(data: Storage, at: number, step: number, exponent: number): number;
  /** log₂ of the number's size, which need not fit a double. */
  logSize(data: Storage, at: number, step: number): number;
}

/** This many digits from the first that is not zero fill a double. */
const DOUBLE_DIGITS = 4;

/** Fixed point, for numbers below half the radix. */
export class FixedPoint implements Format {
  constructor(readonly planes: number) {}

  write(data: Storage, at: number, step: number, value: number, exponent: number): void {
    if (value === 0) return;
    let p = Math.max(0, Math.floor((DIGIT_BITS - 2 - exponentOf(value) - exponent) / DIGIT_BITS));
    let rest = timesPowerOfTwo(value, exponent + DIGIT_BITS * p);
    for (; rest !== 0 && p < this.planes; p++) {
      const digit = Math.round(rest);
      data[at + p * step] = digit;
      rest = (rest - digit) * RADIX;
    }
  }

  read(data: Storage, at: number, step: number, exponent: number): number {
    const first = this.zerosOf(data, at, step);
    return timesPowerOfTwo(this.leading(data, at, step, first), exponent - DIGIT_BITS * first);
  }

  logSize(data: Storage, at: number, step: number): number {
    const first = this.zerosOf(data, at, step);
    return Math.log2(Math.abs(this.leading(data, at, step, first))) - DIGIT_BITS * first;
  }

  private zerosOf(data: Storage, at: number, step: number): number {
    let p = 0;
    while (p < this.planes && data[at + p * step] === 0) p++;
    return p;
  }

  private leading(data: Storage, at: number, step: number, first: number): number {
    let sum = 0;
    for (let p = Math.min(this.planes, first + DOUBLE_DIGITS) - 1; p >= first; p--)
      sum = data[at + p * step] + sum / RADIX;
    return sum;
  }
}

/** How many of a column's first planes are zero, up to `most`. */
export function zeroPlanes({ block, count }: Planes, most = count): number {
  const { data } = block.store;
  const { parts } = TRAITS[block.dtype];
  for (let p = 0; p < most; p++) {
    const top = block.position(0, p) * parts;
    for (let at = top; at < top + block.rows * parts; at++) if (data[at] !== 0) return p;
  }
  return most;
}

/** The parts of the first entry, as multiples of the last plane's unit. Digit by digit would take count² steps. */
export function integersOf({ block, count }: Planes): [re: bigint, im: bigint] {
  const { data } = block.store;
  const { parts } = TRAITS[block.dtype];
  const join = (part: number, first: number, end: number): bigint => {
    if (end - first === 1) return BigInt(data[block.position(0, first) * parts + part]);
    const middle = (first + end) >> 1;
    const bits = BigInt(DIGIT_BITS * (end - middle));
    return (join(part, first, middle) << bits) + join(part, middle, end);
  };
  return [join(0, 0, count), parts === 2 ? join(1, 0, count) : 0n];
}

export function putIntegers({ block, count }: Planes, integers: readonly bigint[]): void {
  const { data } = block.store;
  const { parts } = TRAITS[block.dtype];
  const split = (integer: bigint, part: number, first: number, end: number): void => {
    if (end - first === 1) {
      data[block.position(0, first) * parts + part] = Number(integer);
      return;
    }
    const middle = (first + end) >> 1;
    const bits = DIGIT_BITS * (end - middle);
    const low = BigInt.asIntN(bits, integer);
    split((integer - low) >> BigInt(bits), part, first, middle);
    split(low, part, middle, end);
  };
  for (let part = 0; part < parts; part++) split(integers[part], part, 0, count);
}
