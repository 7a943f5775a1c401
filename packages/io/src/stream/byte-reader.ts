import { LtltError } from "@ltlt/matrix";
import { badFile } from "../errors";

/**
 * Parsers are generators that yield WAIT when the input has no bytes ready. So one parser serves
 * both a stream, whose driver awaits the next chunk, and bytes in memory, which never wait.
 */
export const WAIT = Symbol("wait");
export type Waiting<Result> = Generator<typeof WAIT, Result, void>;

/** Gives the next chunk, or `undefined` at the end. */
export type Pull = () => Waiting<Uint8Array | undefined>;

const EMPTY: Uint8Array = new Uint8Array(0);

/** Sequential access to a stream of chunks. */
export class ByteReader {
  /** Bytes consumed so far. */
  offset = 0;
  private buffer = EMPTY;
  private hasEnded = false;

  constructor(
    private readonly pull: Pull,
    /** Whether the bytes come out of a decompressor, and so may far outnumber the file's. */
    readonly isUnpacked = false,
  ) {}

  /** What is ready, without consuming it: `least` bytes or more, unless the input ends first. */
  *peek(least: number): Waiting<Uint8Array> {
    while (this.buffer.length < least && !this.hasEnded) {
      // The source may reuse its memory for the next chunk.
      const held = Uint8Array.from(this.buffer);
      const chunk = yield* this.pull();
      this.hasEnded = chunk === undefined;
      this.buffer = join(held, chunk ?? EMPTY);
    }
    return this.buffer;
  }

  /** Consumes bytes that `peek` has shown. */
  advance(count: number): void {
    this.buffer = this.buffer.subarray(count);
    this.offset += count;
  }

  *isAtEnd(): Waiting<boolean> {
    return (yield* this.peek(1)).length === 0;
  }

  /** `magic` has one character for each byte. */
  *startsWith(magic: string): Waiting<boolean> {
    // No byte past the first that differs is waited for.
    for (let at = 0; at < magic.length; at++) {
      const byte = this.buffer[at] ?? (yield* this.peek(at + 1))[at];
      if (byte !== magic.charCodeAt(at)) return false;
    }
    return true;
  }

  /** Up to `most` bytes, valid until the next call; none at the end. */
  *readSome(most: number): Waiting<Uint8Array> {
    const chunk = (yield* this.peek(1)).subarray(0, most);
    this.advance(chunk.length);
    return chunk;
  }

  /** Exactly `count` bytes, in memory of their own. */
  *read(count: number, what: string): Waiting<Uint8Array> {
    const bytes = yield* this.readAtMost(count);
    if (bytes.length < count) throw this.truncated(`${count - bytes.length} bytes of ${what}`);
    return bytes;
  }

  *readAtMost(count: number): Waiting<Uint8Array> {
    const bytes = allocateBytes(count);
    for (let filled = 0; filled < count; ) {
      const chunk = yield* this.readSome(count - filled);
      if (chunk.length === 0) return bytes.subarray(0, filled);
      bytes.set(chunk, filled);
      filled += chunk.length;
    }
    return bytes;
  }

  /** Gives back the last bytes that were read. */
  unread(bytes: Uint8Array): void {
    if (bytes.length > 0) this.buffer = join(bytes, this.buffer);
    this.offset -= bytes.length;
  }

  /** The next `size` bytes, as a source of their own. */
  slice(size: number, what: string): Pull {
    const [input, end] = [this, this.offset + size];
    return function* () {
      if (input.offset === end) return undefined;
      const chunk = yield* input.readSome(end - input.offset);
      if (chunk.length === 0) throw input.truncated(`${end - input.offset} bytes of ${what}`);
      return chunk;
    };
  }

  *skipToEnd(): Waiting<void> {
    while ((yield* this.readSome(Number.POSITIVE_INFINITY)).length > 0);
  }

  error(problem: string): LtltError {
    return badFile(`offset ${this.offset}`, problem);
  }

  truncated(missing: string): LtltError {
    return this.error(`the file is truncated: it lacks ${missing}`);
  }
}

function allocateBytes(count: number): Uint8Array {
  try {
    return new Uint8Array(count);
  } catch {
    throw new LtltError("TOO_LARGE", `cannot allocate ${count} bytes; use a smaller matrix`);
  }
}

function join(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
