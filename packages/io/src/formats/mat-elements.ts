// The data elements of a level 5 MAT-file: a tag with a type and a length, and then the bytes.
import { decodeElements, ELEMENT_TYPES, HOST_BYTE_ORDER } from "../arrays/elements";
import { malformed } from "../errors";
import { checkElements, type ReadOptions } from "../options";
import { viewOf } from "../stream/byte-reader";
import type { Values } from "../values";

/** NumPy's code for each numeric type of a tag. */
const CODES: Readonly<Record<number, string>> = {
  1: "i1",
  2: "u1",
  3: "i2",
  4: "u2",
  5: "i4",
  6: "u4",
  7: "f4",
  9: "f8",
  12: "i8",
  13: "u8",
};

/** Elements that lie end to end. */
export class MatElements {
  private at = 0;
  /**
   * By how much `length` is too long. Octave counts 4 bytes too many for a text of 3 or 4 characters
   * in several rows, and so for every array that holds it.
   */
  excess = 0;

  constructor(
    private readonly bytes: Uint8Array,
    /** As their array's tag states it. */
    private readonly length: number,
    private readonly isLittleEndian: boolean,
    readonly options: ReadOptions,
  ) {}

  /** The bytes that the array claims to have left. */
  get rest(): number {
    return this.length - this.excess - this.at;
  }

  /** Lets `visit` read the next element's own elements. */
  nested<Result>(visit: (elements: MatElements) => Result): Result {
    const [start, length] = [this.at + 8, this.word(this.at + 4)];
    if (!(length <= this.rest - 8)) throw malformed("an element is cut short");
    const bytes = this.bytes.subarray(start, start + length);
    const inner = new MatElements(bytes, length, this.isLittleEndian, this.options);
    const result = visit(inner);
    this.excess += inner.excess;
    this.at = 8 * Math.ceil((start + length - inner.excess) / 8);
    return result;
  }

  skipText(): void {
    const sharesTag = this.word(this.at) > 0xffff;
    if (sharesTag && this.rest === 12) this.excess = 4;
  }

  text(): string {
    return new TextDecoder().decode(this.next().bytes);
  }

  values(isExact = false): Values {
    const { type, bytes } = this.next();
    const element = ELEMENT_TYPES.get(CODES[type]);
    if (element === undefined || bytes.length % element.bytes !== 0)
      throw malformed(`expected numbers, got ${bytes.length} bytes of type ${type}`);
    checkElements(this.options, "the array", bytes.length / element.bytes, element.dtype);
    const isSwapped = this.isLittleEndian !== (HOST_BYTE_ORDER === "<");
    return decodeElements(new Uint8Array(bytes), element, isSwapped, isExact);
  }

  next(): { type: number; bytes: Uint8Array } {
    const first = this.word(this.at);
    // Up to four bytes of data may share the tag, whose first word then holds their count too.
    const isSmall = first > 0xffff;
    const [start, length] = isSmall
      ? [this.at + 4, first >>> 16]
      : [this.at + 8, this.word(this.at + 4)];
    if (!(start + length <= this.bytes.length)) throw malformed("an element is cut short");
    this.at = 8 * Math.ceil((start + length) / 8);
    return { type: first & 0xffff, bytes: this.bytes.subarray(start, start + length) };
  }

  private word(at: number): number {
    if (at + 4 > this.bytes.length) return Number.NaN;
    return viewOf(this.bytes).getUint32(at, this.isLittleEndian);
  }
}
