import { TRAITS } from "@ltlt/matrix/internal";
import type { Content } from "../content";
import { malformed } from "../errors";
import { checkSparse, type ReadOptions } from "../options";
import { sliceValues, type Values } from "../values";

/** Compressed rows or columns: line k has the places from `starts[k]` up to `starts[k + 1]`. */
export interface Compressed {
  readonly shape: readonly [rows: number, columns: number];
  readonly isByRows?: boolean;
  readonly starts: ArrayLike<number>;
  readonly indices: ArrayLike<number>;
  readonly values: Values;
}

export function countOf({ data, dtype }: Values): number {
  return data.length / TRAITS[dtype].parts;
}

/** The first `count` numbers of the list, which must be indices below `bound`. */
export function indicesIn(
  list: ArrayLike<number>,
  name: string,
  count: number,
  bound: number,
): Float64Array {
  const indices = Float64Array.from(list).subarray(0, count);
  const isValid = indices.every((index) => Number.isInteger(index) && index >= 0 && index < bound);
  if (isValid && indices.length === count) return indices;
  throw malformed(`the sparse matrix's ${name} do not fit the rest of it`);
}

/** The lists may have spare room at their ends. */
export function fromCompressed(matrix: Compressed, options: ReadOptions): Content {
  const { shape, values, isByRows } = matrix;
  const [height, width] = indicesIn(shape, "sizes", 2, Number.POSITIVE_INFINITY);
  checkSparse(options, shape, countOf(values));
  const [lines, length] = isByRows ? [height, width] : [width, height];
  const starts = indicesIn(matrix.starts, "pointers", lines + 1, countOf(values) + 1);
  if (
    matrix.starts.length !== lines + 1 ||
    starts[0] !== 0 ||
    starts.some((at, k) => at > starts[k + 1])
  )
    throw malformed("the sparse matrix's pointers do not rise from 0 to its number of entries");
  const count = starts[lines];
  const [major, minor] = [
    new Int32Array(count),
    indicesIn(matrix.indices, "indices", count, length),
  ];
  for (let k = 0; k < lines; k++) major.fill(k, starts[k], starts[k + 1]);
  const [rows, columns] = isByRows ? [major, minor] : [minor, major];
  return { shape, values: sliceValues(values, 0, count), arrangement: { rows, columns } };
}
