import { TRAITS } from "@ltlt/matrix/internal";
import type { Content } from "../content";
import { checkElements, checkSparse, type ReadOptions } from "../options";
import type { ByteReader, Waiting } from "../stream/byte-reader";
import type { Values } from "../values";
import { elementTypeOf, type NpyHeader } from "./npy";
import { decodeElements, ELEMENT_TYPES } from "./npy-elements";

const INDEX_ARRAYS = ["indices", "indptr", "row", "col", "offsets", "shape"];
const FORMATS = /^(csr|csc|coo|dia|bsr)$/;

/** Collects the members that scipy.sparse.save_npz writes. It puts `format` before `data`. */
export class SparseArchive {
  private format: string | undefined;
  private dataHeader: NpyHeader | undefined;
  private readonly arrays = new Map<string, Values>();

  constructor(private readonly options: ReadOptions) {}

  /** Reads the member if it may be part of a sparse matrix. */
  *take(name: string, header: NpyHeader, input: ByteReader): Waiting<boolean> {
    if (name === "format" && /^[SU]3$/.test(header.code)) {
      const bytes = yield* input.read(header.code === "S3" ? 3 : 12, "the format");
      this.format = FORMATS.exec(String.fromCharCode(...bytes.filter(Boolean)))?.[0];
      return true;
    }
    const isData = name === "data" && this.format !== undefined;
    if (isData && this.format === "bsr") {
      throw input.error(`the sparse format "${this.format}" is not read; save A.tocsr()`);
    }
    const isIndex = INDEX_ARRAYS.includes(name) && ELEMENT_TYPES.has(header.code);
    if (!(isData || (isIndex && header.shape.length === 1))) return false;
    const type = elementTypeOf(input, header);
    const count = header.shape.reduce((product, extent) => product * extent, 1);
    checkElements(this.options, "the array", count, type.dtype);
    const bytes = yield* input.read(count * type.bytes, "the array");
    if (isData) this.dataHeader = header;
    const isExact = isData && Boolean(this.options.exact);
    this.arrays.set(name, decodeElements(bytes, type, header.isSwapped, isExact));
    return true;
  }

  finish(input: ByteReader): Content | undefined {
    const { format } = this;
    if (format === undefined) return undefined;
    const member = (name: string): Values => {
      const values = this.arrays.get(name);
      if (values === undefined) throw input.error(`the sparse matrix lacks its member "${name}"`);
      return values;
    };
    const values = member("data");
    const count = values.data.length / TRAITS[values.dtype].parts;
    const indices = (name: string, length: number, bound: number): Float64Array => {
      const list = Float64Array.from(member(name).data);
      const isValid = list.every((index) => Number.isInteger(index) && index >= 0 && index < bound);
      if (isValid && list.length === length) return list;
      throw input.error(`the sparse matrix's member "${name}" does not fit its other members`);
    };
    const [height, width] = indices("shape", 2, Infinity);
    const shape = [height, width] as const;
    checkSparse(this.options, shape, count);
    if (format === "dia") {
      const offsets = member("offsets").data;
      const { shape: extents, isFortran } = this.dataHeader as NpyHeader;
      if (
        extents.length !== 2 ||
        extents[0] !== offsets.length ||
        !offsets.every(Number.isInteger)
      ) {
        throw input.error(`the sparse matrix's "offsets" do not fit its "data"`);
      }
      return fromDiagonals(shape, values, offsets, extents[1], isFortran);
    }
    if (format === "coo") {
      const [rows, columns] = [indices("row", count, height), indices("col", count, width)];
      return { shape, values, arrangement: { rows, columns } };
    }

    const [outer, inner] = format === "csr" ? [height, width] : [width, height];
    const starts = indices("indptr", outer + 1, count + 1);
    if (starts[0] !== 0 || starts[outer] !== count || starts.some((at, k) => at > starts[k + 1])) {
      throw input.error(`the sparse matrix's "indptr" does not rise from 0 to ${count}`);
    }
    const [major, minor] = [new Int32Array(count), indices("indices", count, inner)];
    for (let k = 0; k < outer; k++) major.fill(k, starts[k], starts[k + 1]);
    const [rows, columns] = format === "csr" ? [major, minor] : [minor, major];
    return { shape, values, arrangement: { rows, columns } };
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
