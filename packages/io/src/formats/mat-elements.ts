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

  constructor(
    private readonly bytes: Uint8Array,
    private readonly isLittleEndian: boolean,
    readonly options: ReadOptions,
  ) {}

  get isAtEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  /** The next element's own elements. */
  nested(): MatElements {
    return new MatElements(this.next().bytes, this.isLittleEndian, this.options);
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
    const word = (at: number): number =>
      at + 4 > this.bytes.length
        ? Number.NaN
        : viewOf(this.bytes).getUint32(at, this.isLittleEndian);
    const first = word(this.at);
    // Up to four bytes of data may share the tag, whose first word then holds their count too.
    const isSmall = first > 0xffff;
    const [start, length] = isSmall
      ? [this.at + 4, first >>> 16]
      : [this.at + 8, word(this.at + 4)];
    if (!(start + length <= this.bytes.length)) throw malformed("an element is cut short");
    this.at = 8 * Math.ceil((start + length) / 8);
    return { type: first & 0xffff, bytes: this.bytes.subarray(start, start + length) };
  }
}
