import { show } from "@ltlt/matrix/internal";
import { ELEMENT_TYPES } from "../arrays/elements";
import type { Parsing } from "../content";
import { located } from "../errors";
import type { ReadOptions } from "../options";
import type { ByteReader } from "../stream/byte-reader";
import { nextZipMember } from "../stream/zip";
import { PICKLED, parseNpyArray, readNpyHeader } from "./npy";
import { SparseArchive } from "./scipy-sparse";

/** Folders, and what macOS adds to an archive. */
const IGNORED = /\/$|^__MACOSX\/|(^|\/)\.DS_Store$/;

type MemberKind = "matrix" | "pickle" | "other";

/** Numeric arrays of two axes or more are matrices; the others are taken to be parameters. */
export function* parseNpz(input: ByteReader, options: ReadOptions): Parsing {
  const sparse = new SparseArchive(options);
  const kinds = new Set<MemberKind>();
  for (;;) {
    const member = yield* nextZipMember(input, options);
    if (member === undefined) break;
    const { content } = member;
    const isArray = !IGNORED.test(member.name);
    if (isArray && !member.name.endsWith(".npy")) {
      throw input.error(
        `the archive holds ${show(member.name)}, which is not a .npy array; ` +
          "unpack it, or if it is a spreadsheet, export the sheet as CSV",
      );
    }
    try {
      if (isArray)
        kinds.add(yield* parseMember(member.name.slice(0, -4), content, sparse, options));
      yield* content.skipToEnd();
    } catch (error) {
      throw located(`member ${show(member.name)}`, error);
    }
  }
  try {
    for (const matrix of sparse.finish()) {
      kinds.add("matrix");
      yield matrix;
    }
  } catch (error) {
    throw located(`offset ${input.offset}`, error);
  }
  if (kinds.has("pickle") && !kinds.has("matrix")) throw input.error(PICKLED);
}

function* parseMember(
  name: string,
  content: ByteReader,
  sparse: SparseArchive,
  options: ReadOptions,
): Parsing<MemberKind> {
  const header = yield* readNpyHeader(content);
  if (yield* sparse.take(name, header, content)) return "other";
  const isNumeric = ELEMENT_TYPES.has(header.code) || /^[fc]\d/.test(header.code);
  if (!isNumeric || header.shape.length < 2)
    return header.code.startsWith("O") ? "pickle" : "other";
  yield* sparse.release();
  yield* parseNpyArray(content, header, options, name);
  return "matrix";
}
