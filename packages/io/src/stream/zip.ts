import crc32 from "crc-32";
import { checkBytes, type ReadOptions } from "../options";
import { ByteReader, type Pull, viewOf, type Waiting } from "./byte-reader";
import { inflate } from "./inflate";

// Walks the local headers (APPNOTE 4.3.7), so that an archive can be read from a pipe with every
// checksum verified. Zip libraries either seek to the directory or leave the checksums unread.

export const ZIP_MEMBER = "PK\x03\x04";
const DIRECTORY_ENTRY = "PK\x01\x02";
const DESCRIPTOR = "PK\x07\x08";
const [STORED, DEFLATED] = [0, 8];
const [ENCRYPTED, SIZES_FOLLOW] = [1, 8];
const ZIP64_FIELD = 1;

interface Header {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly isZip64: boolean;
}

/** The next member, which must be read to its end; `undefined` after the last. */
export function* nextZipMember(
  input: ByteReader,
  options: ReadOptions,
): Waiting<{ name: string; content: ByteReader } | undefined> {
  if (yield* input.startsWith(DIRECTORY_ENTRY)) return undefined;
  if ((yield* input.peek(4)).length < 4) throw input.truncated("the archive's directory");
  if (!(yield* input.startsWith(ZIP_MEMBER))) throw input.error("expected a zip member");
  const header = yield* readHeader(input);
  const { name, flags, method, size } = header;
  if (flags & ENCRYPTED) throw input.error("the archive is encrypted; unpack it first");
  if (method !== STORED && method !== DEFLATED) {
    throw input.error(`zip compression method ${method} is not supported; unpack the archive`);
  }
  if (method === STORED && flags & SIZES_FOLLOW && size === 0) {
    throw input.error("the archive gives no sizes; save it to a file, or with savez_compressed");
  }
  const isPacked = method === DEFLATED;
  if (isPacked) checkBytes(options, `unpacking ${JSON.stringify(name)}`, size);
  const pull = isPacked ? inflate(input, "raw") : input.slice(size, "the member");
  return { name, content: new ByteReader(verified(input, pull, header, options), isPacked) };
}

function* readHeader(input: ByteReader): Waiting<Header> {
  const fixed = viewOf(yield* input.read(30, "a zip header"));
  const name = new TextDecoder().decode(yield* input.read(fixed.getUint16(26, true), "a name"));
  const extra = viewOf(yield* input.read(fixed.getUint16(28, true), "a zip header"));
  let size = fixed.getUint32(22, true);
  let isZip64 = false;
  for (let at = 0; at + 12 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) !== ZIP64_FIELD) continue;
    isZip64 = true;
    if (size === 0xffffffff) size = Number(extra.getBigUint64(at + 4, true));
  }
  const [flags, method] = [fixed.getUint16(6, true), fixed.getUint16(8, true)];
  return { name, flags, method, checksum: fixed.getInt32(14, true), size, isZip64 };
}

function verified(input: ByteReader, pull: Pull, header: Header, options: ReadOptions): Pull {
  let [checksum, total] = [0, 0];
  return function* () {
    const chunk = yield* pull();
    if (chunk !== undefined) {
      total += chunk.length;
      if (header.method === DEFLATED) checkBytes(options, "the data unpacked so far", total);
      checksum = crc32.buf(chunk, checksum);
      return chunk;
    }
    if (checksum !== (yield* storedChecksum(input, header))) {
      throw input.error("the checksum does not match: the archive is damaged");
    }
    return undefined;
  };
}

function* storedChecksum(input: ByteReader, header: Header): Waiting<number> {
  if (!(header.flags & SIZES_FOLLOW)) return header.checksum;
  if (yield* input.startsWith(DESCRIPTOR)) input.advance(DESCRIPTOR.length);
  return viewOf(yield* input.read(header.isZip64 ? 20 : 12, "a zip descriptor")).getInt32(0, true);
}
