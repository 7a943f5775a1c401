import { LtltError } from "@ltlt/matrix";
import type { ByteReader, Waiting } from "./byte-reader";

/** Bounds each string, however large the chunks are that the source hands over. */
const CHUNK_BYTES = 2 ** 16;

/** The most characters in a line, or in a stretch without data. Stops an archive of blanks. */
export const LONGEST_STRETCH = 2 ** 23;

export function stretchTooLong(line: number, what: string): LtltError {
  return new LtltError("TOO_LARGE", `line ${line}: ${what} is too long for a matrix file`);
}

/** Decoded text in pieces, with every kind of line end as "\n". */
export class TextReader {
  private held = "";
  private endedInReturn = false;
  private hasEnded = false;

  private constructor(
    private readonly input: ByteReader,
    private readonly decoder: InstanceType<typeof TextDecoder>,
  ) {}

  static *open(input: ByteReader): Waiting<TextReader> {
    return new TextReader(input, new TextDecoder(yield* detectEncoding(input)));
  }

  /** The next piece, or `undefined` at the end. */
  *read(): Waiting<string | undefined> {
    const { held } = this;
    this.held = "";
    return held === "" ? yield* this.decode() : held;
  }

  /** The first `count` characters after any white space, without consuming anything. */
  *peekStart(count: number): Waiting<string> {
    let start = this.held.trimStart();
    while (start.length < count && this.held.length < 4 * CHUNK_BYTES) {
      const piece = yield* this.decode();
      if (piece === undefined) break;
      this.held += piece;
      start = (start + piece).trimStart();
    }
    return start.slice(0, count);
  }

  private *decode(): Waiting<string | undefined> {
    if (this.hasEnded) return undefined;
    const bytes = yield* this.input.readSome(CHUNK_BYTES);
    this.hasEnded = bytes.length === 0;
    // Bytes of a legacy code page become U+FFFD: harmless in a label, and an error in a number.
    const decoded = this.decoder.decode(bytes, { stream: !this.hasEnded });
    if (decoded === "") return decoded;
    if (decoded.includes("\0")) {
      throw this.input.error(
        "binary data precedes this offset; the format is not one that is read",
      );
    }
    const text = this.endedInReturn && decoded[0] === "\n" ? decoded.slice(1) : decoded;
    this.endedInReturn = decoded.endsWith("\r");
    return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
  }
}

function* detectEncoding(input: ByteReader): Waiting<string> {
  if ((yield* input.startsWith("\xff\xfe\0\0")) || (yield* input.startsWith("\0\0\xfe\xff"))) {
    throw input.error("UTF-32 text is not supported; save the file as UTF-8");
  }
  const [first, second] = yield* input.peek(2);
  // Without a byte-order mark, UTF-16 shows in the zero half of the first character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}
