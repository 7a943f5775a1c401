import { show } from "@ltlt/matrix/internal";
import { ELEMENT_TYPES } from "../arrays/elements";
import { noteSkipped } from "../arrays/variables";
import { failureOf, type Parsing, recovers } from "../content";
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
    const name = member.name.slice(0, -4);
    try {
      if (isArray) kinds.add(yield* parseMember(name, content, sparse, options));
      yield* content.skipToEnd();
    } catch (error) {
      yield failureOf(name, located(`member ${show(member.name)}`, error));
      // Without one of its parts, a sparse matrix can only fail again.
      if (sparse.hasFormat || !(yield* recovers(content))) return;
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
  if (!isNumeric || header.shape.length < 2) {
    const isPickled = header.code.startsWith("O");
    // NumPy pickles a list of matrices whose orders differ.
    const extents = isPickled ? [...header.shape, 2] : header.shape;
    noteSkipped(name, extents, isPickled ? "pickled objects" : "no plain numbers", options);
    return isPickled ? "pickle" : "other";
  }
  yield* sparse.release();
  yield* parseNpyArray(content, header, options, name);
  return "matrix";
}
