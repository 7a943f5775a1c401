import { type Dtype, LtltError, Matrix, type SkewOptions, type SparseSkew } from "@ltlt/matrix";
import { greatestCommonDivisor, TRAITS } from "@ltlt/matrix/internal";
import { bandwidthOf, skewBand } from "./band";
import { type Content, forEachEntry, transposed } from "./content";
import { checkBytes, checkDense, type ReadOptions } from "./options";
import { skewSparse } from "./sparse";

/** One matrix of a file. A sparse one stays sparse until `toMatrix` or `toIntegers` is called. */
export interface StoredMatrix {
  /** The place among the matrices of its file, from 0. */
  readonly index: number;
  /** The name of its array or variable, or its key in a JSON object. */
  readonly name: string | undefined;
  readonly shape: readonly [rows: number, columns: number];
  readonly dtype: Dtype;
  /** Whether the file lists entries by their coordinates. */
  readonly isSparse: boolean;
  /** The largest |i − j| of an entry that is not zero. */
  bandwidth(): number;
  /** The dense matrix. For a file that lists every entry, all calls share one array. */
  toMatrix(): Matrix;
  /** Checks skew-symmetry, and gives the lower band as `pfaffianBand` takes it. */
  toBand(options?: SkewOptions): Matrix;
  /** Checks skew-symmetry, and gives the entries that a sparse file lists, or that are not zero. */
  toSparse(options?: SkewOptions): SparseSkew;
  /** The rows unrounded, times `denominator()`, as `pfaffianExact` takes them. Needs the read option `exact`. */
  toIntegers(): bigint[][];
  /** The least common denominator of the entries. Needs the read option `exact`. */
  denominator(): bigint;
}

const contents = new WeakMap<StoredMatrix, Content>();

export function contentOf(stored: StoredMatrix): Content {
  return contents.get(stored) as Content;
}

/** What would make the matrix square, if its parser can tell. */
export function adviceOn(stored: StoredMatrix): string | undefined {
  return stored.shape[0] === stored.shape[1] ? undefined : contentOf(stored).advice;
}

export function storedMatrix(found: Content, index: number, options: ReadOptions): StoredMatrix {
  const content = options.transpose ? transposed(found) : found;
  const stored: StoredMatrix = {
    index,
    name: content.name,
    shape: content.shape,
    dtype: content.values.dtype,
    isSparse: typeof content.arrangement === "object",
    bandwidth: () => bandwidthOf(content),
    toMatrix: () => toMatrix(content, options),
    toBand: (skewOptions = {}) => skewBand(content, skewOptions, options),
    toSparse: (skewOptions = {}) => skewSparse(content, skewOptions),
    denominator: () => commonDenominator(content, options),
    toIntegers: () => toIntegers(content, options),
  };
  contents.set(stored, content);
  return stored;
}

function toMatrix(content: Content, options: ReadOptions): Matrix {
  const { shape, arrangement, values } = content;
  const [rows, columns] = shape;
  const { data, dtype } = values;
  if (arrangement === "row-major") return Matrix.from({ data, shape, dtype });
  if (arrangement === "column-major") return Matrix.from({ data, shape, dtype, stride: [1, rows] });

  checkDense(options, rows, columns, dtype);
  const result = Matrix.zeros(rows, columns, dtype);
  const target = result.data;
  const { parts } = TRAITS[dtype];
  forEachEntry(content, (i, j, at, reSign, imSign) => {
    const to = (i * columns + j) * parts;
    target[to] += reSign * data[at * parts];
    if (parts === 2) target[to + 1] += imSign * data[2 * at + 1];
  });
  return result;
}

function toIntegers(content: Content, options: ReadOptions): bigint[][] {
  const common = commonDenominator(content, options);
  const { integers = [], denominators } = content.values;
  const [rows, columns] = content.shape;
  checkDense(options, rows, Math.max(columns, 1), "float64");
  const result = Array.from({ length: rows }, () => new Array<bigint>(columns).fill(0n));
  forEachEntry(content, (i, j, at, sign) => {
    const scaled = (integers[at] * common) / (denominators?.get(at) ?? 1n);
    result[i][j] += sign < 0 ? -scaled : scaled;
  });
  return result;
}

function commonDenominator(
  { values: { integers, denominators } }: Content,
  options: ReadOptions,
): bigint {
  if (integers === undefined)
    throw new LtltError("BAD_STATE", "this needs a file that was read with exact: true");
  let common = 1n;
  for (const [at, denominator] of denominators ?? []) {
    const scaled = integers[at] * common;
    if (scaled % denominator === 0n) continue;
    common *= denominator / greatestCommonDivisor(scaled, denominator);
    checkBytes(
      options,
      "the matrix over a common denominator",
      (integers.length * common.toString(16).length) / 2,
    );
  }
  return common;
}
