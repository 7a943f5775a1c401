import { Z_NO_FLUSH, Z_OK, Z_STREAM_END, ZStream, zlibInflate, zlibInflateInit2 } from "pako";
import { checkBytes, type ReadOptions } from "../options";
import { ByteReader, type Pull } from "./byte-reader";

export const GZIP_MAGIC = "\x1f\x8b";

/** zlib selects the wrapper through its `windowBits`. */
const WINDOW_BITS = { gzip: 31, zlib: 15, raw: -15 };

/** Unpacks one deflate stream a chunk at a time, and leaves `input` just past its end. */
export function inflate(input: ByteReader, wrapper: keyof typeof WINDOW_BITS): Pull {
  const stream = new ZStream();
  zlibInflateInit2(stream, WINDOW_BITS[wrapper]);
  const output = new Uint8Array(2 ** 16);
  let status: number = Z_OK;
  return function* () {
    if (status === Z_STREAM_END) return undefined;
    const packed = yield* input.peek(1);
    if (packed.length === 0) throw input.truncated("the end of the compressed data");
    Object.assign(stream, { input: packed, next_in: 0, avail_in: packed.length });
    Object.assign(stream, { output, next_out: 0, avail_out: output.length });
    status = zlibInflate(stream, Z_NO_FLUSH);
    input.advance(stream.next_in);
    if (status !== Z_OK && status !== Z_STREAM_END) {
      throw input.error(`the compressed data is damaged (${stream.msg})`);
    }
    return output.subarray(0, stream.next_out);
  };
}

/** The content of a gzip file, which may be several members end to end (RFC 1952, 2.2). */
export function gunzip(input: ByteReader, options: ReadOptions): ByteReader {
  let member = inflate(input, "gzip");
  let total = 0;
  return new ByteReader(function* () {
    for (;;) {
      const chunk = yield* member();
      if (chunk !== undefined) {
        total += chunk.length;
        checkBytes(options, "the data unpacked so far", total);
        return chunk;
      }
      // Tape blocks and some uploads pad the file with zeros.
      for (let rest = yield* input.peek(1); rest[0] === 0; rest = yield* input.peek(1)) {
        const end = rest.findIndex((byte) => byte !== 0);
        input.advance(end < 0 ? rest.length : end);
        total += end < 0 ? rest.length : end;
        checkBytes(options, "the data unpacked so far", total);
      }
      if (yield* input.isAtEnd()) return undefined;
      if (!(yield* input.startsWith(GZIP_MAGIC)))
        throw input.error("stray bytes follow the gzip data");
      member = inflate(input, "gzip");
    }
  }, true);
}
