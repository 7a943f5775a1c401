import {
  allocateStorage,
  type Dtype,
  readElement,
  type Scalar,
  type Storage,
  TRAITS,
} from "../dtype";
import { LtltError, show } from "../error";
import type { DtypeOf, VectorInput } from "../input";
import { isIndex, Matrix } from "../matrix";
import { checkOptionNames } from "../options";
import { asScalar } from "../scalar";
import { checkSkewOptions, type SkewOptions, skewOptionNames } from "../skew";
import { type Compressed, forEachStored } from "./compressed";
import { linesOf, readEntries, skewOfEdges, skewOfEntries } from "./read";

/** The options of `SparseSkew`'s constructors. */
export interface SparseOptions<D extends Dtype = Dtype> extends SkewOptions {
  /** Default: that of the values. With a complex type, they may be twice as many numbers, interleaved. */
  readonly dtype?: D;
}

/** One program may load both the ESM and the CJS copy of this class. */
const COMPRESSED: unique symbol = Symbol.for("ltlt.sparse");

/**
 * A sparse skew-symmetric matrix. It copies its input and never changes. Values at one place add
 * up, and a zero stays in the pattern.
 */
export class SparseSkew<D extends Dtype = Dtype> {
  readonly order: number;
  readonly dtype: D;
  /** The pairs of indices in the pattern. */
  readonly edgeCount: number;
  /** @internal */
  readonly [COMPRESSED]: Compressed;

  /** @internal */
  static wrap<D extends Dtype>(compressed: Compressed): SparseSkew<D> {
    return new SparseSkew(compressed);
  }

  private constructor(compressed: Compressed) {
    this.order = compressed.order;
    this.dtype = compressed.dtype as D;
    this.edgeCount = compressed.neighbours.length / 2;
    this[COMPRESSED] = compressed;
  }

  /** A[from[k]][to[k]] += weights[k], and A[to[k]][from[k]] −= weights[k]. */
  static fromEdges<Values extends VectorInput, D extends Dtype = DtypeOf<Values[]>>(
    order: number,
    from: ArrayLike<number>,
    to: ArrayLike<number>,
    weights: Values,
    options: Pick<SparseOptions<D>, "dtype"> = {},
  ): SparseSkew<D> {
    checkOptionNames(options, ["dtype"]);
    const edges = readEntries(
      order,
      ["from", from],
      ["to", to],
      ["weights", weights],
      options.dtype,
    );
    return new SparseSkew(skewOfEdges(order, edges));
  }

  /** A[rows[k]][columns[k]] += values[k]. Both triangles are needed, unless `triangle` names one. */
  static fromCoordinates<Values extends VectorInput, D extends Dtype = DtypeOf<Values[]>>(
    order: number,
    rows: ArrayLike<number>,
    columns: ArrayLike<number>,
    values: Values,
    options: SparseOptions<D> = {},
  ): SparseSkew<D> {
    checkSkewOptions(options, skewOptionNames("dtype"));
    const entries = readEntries(
      order,
      ["rows", rows],
      ["columns", columns],
      ["values", values],
      options.dtype,
    );
    return new SparseSkew(skewOfEntries(order, entries, options));
  }

  /** As `fromCoordinates`, where row i has the entries from `starts[i]` up to `starts[i + 1]`. */
  static fromCompressedRows<Values extends VectorInput, D extends Dtype = DtypeOf<Values[]>>(
    order: number,
    starts: ArrayLike<number>,
    columns: ArrayLike<number>,
    values: Values,
    options: SparseOptions<D> = {},
  ): SparseSkew<D> {
    return SparseSkew.fromCoordinates(
      order,
      linesOf(order, starts, ["columns", columns]),
      columns,
      values,
      options,
    );
  }

  /** As `fromCoordinates`, where column j has the entries from `starts[j]` up to `starts[j + 1]`. */
  static fromCompressedColumns<Values extends VectorInput, D extends Dtype = DtypeOf<Values[]>>(
    order: number,
    starts: ArrayLike<number>,
    rows: ArrayLike<number>,
    values: Values,
    options: SparseOptions<D> = {},
  ): SparseSkew<D> {
    return SparseSkew.fromCoordinates(
      order,
      rows,
      linesOf(order, starts, ["rows", rows]),
      values,
      options,
    );
  }

  /** Entry (i, j), which is 0 outside the pattern. */
  get(i: number, j: number): Scalar<D> {
    const { order, starts, neighbours, values, dtype } = this[COMPRESSED];
    if (!(isIndex(i, order) && isIndex(j, order))) {
      throw new LtltError(
        "SHAPE",
        `(${show(i)}, ${show(j)}) is not an entry of a ${order}×${order} matrix`,
      );
    }
    let [low, high] = [starts[i], starts[i + 1]];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (neighbours[middle] < j) low = middle + 1;
      else high = middle;
    }
    const isStored = low < starts[i + 1] && neighbours[low] === j;
    return asScalar(this.dtype, isStored ? readElement(values, TRAITS[dtype].parts, low) : 0);
  }

  /** A copy of the upper triangle, row by row, as `fromEdges` takes it; complex weights interleaved. */
  edges(): { from: Int32Array; to: Int32Array; weights: Storage<D> } {
    const { values } = this[COMPRESSED];
    const { parts } = TRAITS[this.dtype];
    const [from, to] = [new Int32Array(this.edgeCount), new Int32Array(this.edgeCount)];
    const weights = allocateStorage(this.dtype, this.edgeCount);
    let count = 0;
    forEachStored(this[COMPRESSED], (i, j, k) => {
      if (j < i) return;
      for (let part = 0; part < parts; part++)
        weights[count * parts + part] = values[k * parts + part];
      from[count] = i;
      to[count++] = j;
    });
    return { from, to, weights };
  }

  /** The dense matrix. */
  toMatrix(): Matrix<D> {
    const A = Matrix.zeros(this.order, this.order, this.dtype);
    const { values } = this[COMPRESSED];
    const { parts } = TRAITS[this.dtype];
    forEachStored(this[COMPRESSED], (i, j, k) =>
      A.set(i, j, readElement(values, parts, k) as Scalar<D>),
    );
    return A;
  }
}

export function isSparse(value: unknown): value is SparseSkew {
  return typeof value === "object" && value !== null && COMPRESSED in value;
}

export function compressedOf(S: SparseSkew): Compressed {
  if (isSparse(S)) return S[COMPRESSED];
  throw new LtltError("SHAPE", `expected a SparseSkew, got ${show(S)}`);
}

export function sparseOf<D extends Dtype>(compressed: Compressed): SparseSkew<D> {
  return SparseSkew.wrap(compressed);
}
