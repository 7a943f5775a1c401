import { TRAITS } from "@ltlt/matrix/internal";
import { countOf, fromCompressed, indicesIn } from "../arrays/compressed";
import { decodeElements, ELEMENT_TYPES, type ElementType } from "../arrays/elements";
import type { Content } from "../content";
import { malformed } from "../errors";
import { checkDense, checkSparse, type ReadOptions } from "../options";
import type { ByteReader, Waiting } from "../stream/byte-reader";
import type { Values } from "../values";
import { type NpyHeader, readNpyBytes } from "./npy";

const VECTORS = ["data", "indices", "indptr", "row", "col", "offsets", "shape"];
const FORMATS = /^(csr|csc|coo|dia|bsr)$/;

interface Member {
  readonly header: NpyHeader;
  readonly bytes: Uint8Array;
}

/** Collects the members that scipy.sparse.save_npz writes, in any order. */
export class SparseArchive {
  private format: string | undefined;
  private readonly members = new Map<string, Member>();

  constructor(private readonly options: ReadOptions) {}

  get hasFormat(): boolean {
    return this.format !== undefined;
  }

  /** Reads the member if it may be part of a sparse matrix. */
  *take(name: string, header: NpyHeader, input: ByteReader): Waiting<boolean> {
    if (name === "format" && /^[SU]3$/.test(header.code)) {
      const bytes = yield* input.read(header.code === "S3" ? 3 : 12, "the format");
      this.format = FORMATS.exec(String.fromCharCode(...bytes.filter(Boolean)))?.[0];
      if (this.format === "bsr")
        throw input.error('the sparse format "bsr" is not read; save A.tocsr()');
      return true;
    }
    const axes = header.shape.length;
    const isPart = axes === 1 ? VECTORS.includes(name) : axes === 2 && name === "data";
    if (!isPart || !(ELEMENT_TYPES.has(header.code) || (this.format && name === "data")))
      return false;
    this.members.set(name, { header, bytes: yield* readNpyBytes(input, header, this.options) });
    return true;
  }

  /** A matrix that is named "data", and was taken for diagonals, if no format has come to bear that out. */
  *release(): Generator<Content> {
    const header = this.members.get("data")?.header;
    if (this.format !== undefined || header?.shape.length !== 2) return;
    const [values, [rows, columns]] = [this.member("data"), header.shape];
    this.members.delete("data");
    checkDense(this.options, rows, columns, values.dtype);
    const arrangement = header.isFortran ? "column-major" : "row-major";
    yield { name: "data", shape: [rows, columns], arrangement, values };
  }

  *finish(): Generator<Content> {
    if (this.format === undefined) yield* this.release();
    else yield this.matrix(this.format);
  }

  private matrix(format: string): Content {
    const list = (name: string): ArrayLike<number> => this.member(name).data;
    const [values, sizes] = [this.member("data"), list("shape")];
    if (sizes.length !== 2) throw malformed(`the sparse array has ${sizes.length} axes, not 2`);
    const [height, width] = indicesIn(sizes, "sizes", 2, Number.POSITIVE_INFINITY);
    const [shape, count] = [[height, width] as const, countOf(values)];
    checkSparse(this.options, shape, count);
    if (format === "coo") {
      const [rows, columns] = ["row", "col"].map((name, axis) => {
        const given = list(name);
        return indicesIn(given.length === count ? given : [], "coordinates", count, shape[axis]);
      });
      return { shape, values, arrangement: { rows, columns } };
    }
    if (format !== "dia") {
      const [starts, indices] = [list("indptr"), list("indices")];
      return fromCompressed(
        { shape, isByRows: format === "csr", starts, indices, values },
        this.options,
      );
    }
    const offsets = this.member("offsets").data;
    const { shape: extents, isFortran } = (this.members.get("data") as Member).header;
    if (extents.length !== 2 || extents[0] !== offsets.length || !offsets.every(Number.isInteger))
      throw malformed(`the sparse matrix's "offsets" do not fit its "data"`);
    return fromDiagonals(shape, values, offsets, extents[1], isFortran);
  }

  private member(name: string): Values {
    const member = this.members.get(name);
    if (member === undefined) throw malformed(`the sparse matrix lacks its member "${name}"`);
    const { code, isSwapped } = member.header;
    const isExact = name === "data" && Boolean(this.options.exact);
    return decodeElements(member.bytes, ELEMENT_TYPES.get(code) as ElementType, isSwapped, isExact);
  }
}

/** data[k][j] is entry (j − offsets[k], j). What falls outside the matrix is padding. */
function fromDiagonals(
  shape: readonly [number, number],
  values: Values,
  offsets: ArrayLike<number>,
  length: number,
  isFortran: boolean,
): Content {
  const { parts } = TRAITS[values.dtype];
  const count = offsets.length * length;
  const [rows, columns] = [new Int32Array(count), new Int32Array(count)];
  const data = values.data.slice();
  const integers = values.integers?.slice();
  let kept = 0;
  for (let at = 0; at < count; at++) {
    const j = isFortran ? Math.floor(at / offsets.length) : at % length;
    const i = j - offsets[isFortran ? at % offsets.length : Math.floor(at / length)];
    if (i < 0 || i >= shape[0] || j >= shape[1]) continue;
    [rows[kept], columns[kept]] = [i, j];
    data.copyWithin(kept * parts, at * parts, (at + 1) * parts);
    integers?.copyWithin(kept, at, at + 1);
    kept++;
  }
  const arrangement = { rows: rows.subarray(0, kept), columns: columns.subarray(0, kept) };
  return { shape, values: { dtype: values.dtype, data, integers }, arrangement };
}
