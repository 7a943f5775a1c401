import { type Dtype, LtltError, type Storage } from "@ltlt/matrix";
import { allocateStorage, show, TRAITS } from "@ltlt/matrix/internal";
import { checkElements, maxBytesOf, type ReadOptions } from "./options";
import { notAnInteger, plainNumber, splitNumber, toDouble, toFraction } from "./text/number";

/** The numbers of a file, in the file's order. */
export interface Values {
  readonly dtype: Dtype;
  readonly data: Storage;
  /** The same numbers unrounded, when read with `exact`. */
  readonly integers?: readonly bigint[];
  /** By their places: the denominators of those that are fractions, whose numerators `integers` has. */
  readonly denominators?: ReadonlyMap<number, bigint>;
}

/** The numbers from place `start` up to `end`: the same object if that is all of them, else a copy. */
export function sliceValues(values: Values, start: number, end: number): Values {
  const { dtype, data, integers, denominators } = values;
  const { parts } = TRAITS[dtype];
  if ((end - start) * parts === data.length) return values;
  const inRange = new Map<number, bigint>();
  for (let at = start; at < end && denominators?.size; at++) {
    if (denominators.has(at)) inRange.set(at - start, denominators.get(at) as bigint);
  }
  return {
    dtype,
    data: data.slice(start * parts, end * parts),
    integers: integers?.slice(start, end),
    denominators: inRange,
  };
}

const NONE: Float64Array = new Float64Array(0);

/** Collects numbers from text. It is real until the first complex number arrives. */
export class ValueList {
  length = 0;
  private parts: 1 | 2 = 1;
  private data = NONE;
  private readonly integers: bigint[] | undefined;
  private readonly denominators = new Map<number, bigint>();

  constructor(private readonly options: ReadOptions) {
    this.integers = options.exact ? [] : undefined;
  }

  get dtype(): Dtype {
    return this.parts === 1 ? "float64" : "complex128";
  }

  /** Adds the number that `text`, which has no white space around it, spells. */
  push(text: string): void {
    const value = this.integers === undefined ? plainNumber(text) : undefined;
    if (value !== undefined) {
      this.append(value, 0);
      return;
    }
    const parts = splitNumber(text);
    if (parts === undefined) throw notANumber(text);
    this.pushParts(parts[0], parts[1]);
  }

  pushReals(numbers: readonly number[]): void {
    for (const number of numbers) this.append(number, 0);
  }

  /** Adds a complex number from the text of its two parts. */
  pushComplex(re: string, im: string): void {
    this.pushParts(realPart(re), realPart(im));
  }

  partsAt(at: number): Float64Array {
    return this.data.subarray(at * this.parts, (at + 1) * this.parts);
  }

  /** Makes room for `count` numbers in all, if that is within the limit. */
  reserve(count: number): void {
    const size = count * this.parts;
    if (size <= this.data.length || 8 * size > maxBytesOf(this.options)) return;
    const data = allocateStorage("float64", size);
    data.set(this.data.subarray(0, this.length * this.parts));
    this.data = data;
  }

  isZeroAt(at: number): boolean {
    return this.partsAt(at).every((part) => part === 0);
  }

  /** The numbers from place `first` on. */
  finish(first = 0): Values {
    const { dtype, data, integers, denominators } = this;
    return sliceValues({ dtype, data, integers, denominators }, first, this.length);
  }

  private pushParts(re: string, im: string | undefined): void {
    if (this.integers !== undefined) {
      if (im !== undefined && Number(im) !== 0) throw notAnInteger({ re: +re, im: +im });
      const [numerator, denominator] = toFraction(re);
      const isWhole = numerator % denominator === 0n;
      if (!isWhole && this.options.exact !== "fractions") throw notAnInteger(re);
      if (!isWhole) this.denominators.set(this.length, denominator);
      this.integers.push(isWhole ? numerator / denominator : numerator);
      this.append(re.includes("/") ? Number(numerator) / Number(denominator) : Number(re), 0);
      return;
    }
    if (im !== undefined && this.parts === 1) this.becomeComplex();
    this.append(toDouble(re), im === undefined ? 0 : toDouble(im));
  }

  private append(re: number, im: number): void {
    const at = this.length * this.parts;
    if (at === this.data.length) this.grow();
    this.data[at] = re;
    if (this.parts === 2) this.data[at + 1] = im;
    this.length++;
  }

  private grow(): void {
    checkElements(this.options, "the matrix read so far", this.length + 1, this.dtype);
    const most = Math.floor(maxBytesOf(this.options) / (8 * this.parts));
    this.reserve(Math.min(most, Math.max(8, 2 * this.length)));
  }

  private becomeComplex(): void {
    checkElements(this.options, "the matrix read so far", this.length + 1, "complex128");
    const real = this.data;
    const most = Math.floor(maxBytesOf(this.options) / 16);
    this.data = allocateStorage("complex128", Math.min(most, real.length));
    this.parts = 2;
    for (let at = 0; at < this.length; at++) this.data[2 * at] = real[at];
  }
}

function realPart(text: string): string {
  const parts = splitNumber(text);
  if (parts?.length !== 1) throw notANumber(text);
  return parts[0];
}

function notANumber(text: string): LtltError {
  if (text === "") return new LtltError("BAD_FILE", "the cell is empty; write 0 for a zero");
  const hint = text.includes("\ufffd") ? "; save the file as UTF-8" : "";
  return new LtltError("BAD_FILE", `expected a number, got ${show(text)}${hint}`);
}
