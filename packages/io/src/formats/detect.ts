import type { Parsing, Step } from "../content";
import type { ReadOptions } from "../options";
import { type ByteReader, WAIT } from "../stream/byte-reader";
import { GZIP_MAGIC, gunzip } from "../stream/inflate";
import { LineReader } from "../stream/line-reader";
import { TextReader } from "../stream/text-reader";
import { ZIP_MEMBER } from "../stream/zip";
import { afterComments } from "../text/tokens";
import { parseEdges } from "./edges";
import { parseJson } from "./json";
import { isMat, parseMat } from "./mat";
import { isMat4, parseMat4 } from "./mat4";
import { BANNER, parseMatrixMarket } from "./matrix-market";
import { NPY_MAGIC, parseNpy } from "./npy";
import { parseNpz } from "./npz";
import { OCTAVE_START, parseOctave } from "./octave";
import { parseTable } from "./table";

const BY_NAME =
  "HDF5 is read by the ltlt command alone, from an unpacked file that it is given by name";

/** Files that users may well try, by their first bytes. */
const UNSUPPORTED: readonly (readonly [magic: string, advice: string])[] = [
  ["MATLAB 7.3 MAT", `${BY_NAME}; or save with -v7`],
  ["\x89HDF", BY_NAME],
  ["Octave-1-", "Octave's binary format is not read; save with -v7"],
  ["\xd0\xcf\x11\xe0", "spreadsheets are not read; export the sheet as CSV"],
  ["\xfd7zXZ", "xz is not read; unpack the file first"],
  ["BZh91AY", "bzip2 is not read; unpack the file first"],
  ["\x28\xb5\x2f\xfd", "zstd is not read; unpack the file first"],
  [GZIP_MAGIC, "the file was compressed twice; unpack it first"],
  ...["\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05"].map(
    (magic) => [magic, "pickled Python objects are refused; save with numpy.save"] as const,
  ),
];

/** A bracket, perhaps after "A =" or "array(". */
const JSON_START = /^(?:[[{]|(?:\w+ *= *)?(?:[\w.]+\(\s*)?\[\s*[[\d.+#%-])/;
const MATHEMATICA_START = /^(?:\w+ *= *)?\{\s*\{/;

export function* parseAnyFormat(input: ByteReader, options: ReadOptions): Parsing {
  if (!(yield* input.startsWith(GZIP_MAGIC))) return yield* parseUnpacked(input, options);

  // The checksum comes last, so the last matrix is held back until the end has been verified.
  const unpacked = gunzip(input, options);
  let held: Step | undefined;
  for (const step of parseUnpacked(unpacked, options)) {
    if (step === WAIT) yield step;
    else {
      if (held !== undefined) yield held;
      held = step;
    }
  }
  yield* unpacked.skipToEnd();
  if (held !== undefined) yield held;
}

function* parseUnpacked(input: ByteReader, options: ReadOptions): Parsing {
  if (yield* input.startsWith(NPY_MAGIC)) return yield* parseNpy(input, options);
  if (yield* input.startsWith(ZIP_MEMBER)) return yield* parseNpz(input, options);
  // JSON may come a line at a time, so it is recognized without waiting for more.
  const mayBeJson = "[{ \t\r\n".includes(String.fromCharCode((yield* input.peek(1))[0]));
  const bytes = yield* input.peek(mayBeJson ? 1 : 128);
  if (isMat(bytes)) return yield* parseMat(input, options);
  if (isMat4(bytes)) return yield* parseMat4(input, options);
  for (const [magic, advice] of UNSUPPORTED) {
    if (yield* input.startsWith(magic)) throw input.error(advice);
  }
  const text = yield* TextReader.open(input);
  if (options.edges) return yield* parseEdges(new LineReader(text), options);
  let head = yield* text.peekStart(1);
  for (let count = 2; count < 64 && /^\{\s*$/.test(head); count++)
    head = yield* text.peekStart(count);
  if (/^(?:\[|\{\s*[^\s{])/.test(head)) return yield* parseJson(text, options);
  const start = yield* text.peekStart(2 ** 16);
  const code = afterComments(start);
  if (MATHEMATICA_START.test(code)) yield* parseJson(text, options, "mathematica");
  else if (JSON_START.test(code)) yield* parseJson(text, options);
  else if (OCTAVE_START.test(start)) yield* parseOctave(new LineReader(text), options);
  else if (BANNER.test(start)) yield* parseMatrixMarket(new LineReader(text), options);
  else yield* parseTable(new LineReader(text), options);
}
