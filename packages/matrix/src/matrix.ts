import {
  allocateStorage,
  DTYPES,
  type Dtype,
  isComplexValue,
  isStorageOf,
  readElement,
  type Scalar,
  type Storage,
  TRAITS,
  writeElement,
} from "./dtype";
import { LtltError, show } from "./error";
import type { DtypeOf, MatrixInput, StridedInput } from "./input";
import { checkLayout, toStorage } from "./layout";
import { badOption, checkChoice } from "./options";
import { flattenRows, rowsOfForeign } from "./rows";

/**
 * A strided view of a typed array: entry (i, j) is element `offset + i·stride[0] + j·stride[1]`.
 * Views share their data; `copy` makes a matrix that does not.
 */
export class Matrix<D extends Dtype = Dtype> {
  readonly data: Storage<D>;
  readonly shape: readonly [rows: number, columns: number];
  readonly stride: readonly [row: number, column: number];
  readonly offset: number;
  readonly dtype: D;

  private constructor(input: StridedInput) {
    const { shape, stride, offset, dtype } = checkLayout(input, 2);
    this.data = toStorage(input.data, dtype) as Storage<D>;
    this.shape = [shape[0], shape[1]];
    this.stride = [stride[0], stride[1]];
    this.offset = offset;
    this.dtype = dtype as D;
  }

  /** Any matrix input as a `Matrix`: a view of a Float64Array or Float32Array, else a copy. */
  static from<Input extends MatrixInput>(input: Input): Matrix<DtypeOf<Input>> {
    const rows = rowsOfForeign(input);
    if (Array.isArray(rows)) return new Matrix(flattenRows(rows));
    if (typeof input === "object" && input !== null && "data" in input)
      return new Matrix(input as StridedInput);
    if (typeof input === "object" && input !== null && "edgeCount" in input) {
      throw new LtltError(
        "SHAPE",
        "this call takes a dense matrix, got a SparseSkew; use its toMatrix()",
      );
    }
    throw new LtltError(
      "SHAPE",
      `expected a Matrix, an array of rows or { data, shape }, got ${show(input)}`,
    );
  }

  /** A row-major matrix of zeros. */
  static zeros<D extends Dtype = "float64">(
    rows: number,
    columns: number,
    dtype: D = "float64" as D,
  ): Matrix<D> {
    checkChoice("dtype", dtype, DTYPES);
    const shape = [rows, columns];
    const isValid = shape.every((extent) => Number.isSafeInteger(extent) && extent >= 0);
    const data = allocateStorage(dtype, isValid ? rows * columns : 0);
    return new Matrix({ data, shape, dtype });
  }

  get rows(): number {
    return this.shape[0];
  }

  get columns(): number {
    return this.shape[1];
  }

  /** Entry (i, j). */
  get(i: number, j: number): Scalar<D> {
    return readElement(this.data, TRAITS[this.dtype].parts, this.position(i, j)) as Scalar<D>;
  }

  /** Sets entry (i, j) alone, and not its mirror image. */
  set(i: number, j: number, value: Scalar<D> | number): void {
    const { parts } = TRAITS[this.dtype];
    if (typeof value !== "number" && !(parts === 2 && isComplexValue(value))) {
      const message = `expected a ${this.dtype} value for (${i}, ${j}), got ${show(value)}`;
      throw new LtltError("NOT_FINITE", message, { row: i, column: j });
    }
    writeElement(this.data, parts, this.position(i, j), value);
  }

  /** The entries as nested rows. */
  toRows(): Scalar<D>[][] {
    return Array.from({ length: this.rows }, (_, i) =>
      Array.from({ length: this.columns }, (_, j) => this.get(i, j)),
    );
  }

  /** A view of the transpose. It never conjugates. */
  transpose(): Matrix<D> {
    const { data, offset, dtype, rows, columns } = this;
    const stride = [this.stride[1], this.stride[0]];
    return new Matrix({ data, shape: [columns, rows], stride, offset, dtype });
  }

  /** A view of the rows and columns in two ranges `[start, end]`, each without its end. */
  view(rows: readonly [number, number], columns: readonly [number, number]): Matrix<D> {
    const shape = [
      rangeLength("rows", rows, this.rows),
      rangeLength("columns", columns, this.columns),
    ];
    const { data, stride, dtype } = this;
    const isEmpty = shape.includes(0);
    const offset = isEmpty ? 0 : this.offset + rows[0] * stride[0] + columns[0] * stride[1];
    return new Matrix({ data, shape, stride, offset, dtype });
  }

  /** A row-major copy, in another element type if one is given. Complex never becomes real. */
  copy<To extends Dtype = D>(dtype: To = this.dtype as Dtype as To): Matrix<To> {
    const { rows, columns, data, stride } = this;
    const result = Matrix.zeros(rows, columns, dtype);
    const [from, to] = [TRAITS[this.dtype].parts, TRAITS[dtype].parts];
    if (to < from) throw badOption("dtype", "complex for a complex matrix", dtype);
    const target: Storage = result.data;
    for (let i = 0, at = 0; i < rows; i++) {
      let source = (this.offset + i * stride[0]) * from;
      for (let j = 0; j < columns; j++, at += to, source += stride[1] * from) {
        target[at] = data[source];
        if (from === 2) target[at + 1] = data[source + 1];
      }
    }
    return result;
  }

  private position(i: number, j: number): number {
    if (!(isIndex(i, this.rows) && isIndex(j, this.columns))) {
      const size = `${this.rows}×${this.columns}`;
      throw new LtltError("SHAPE", `(${show(i)}, ${show(j)}) is not an entry of a ${size} matrix`);
    }
    return this.offset + i * this.stride[0] + j * this.stride[1];
  }
}

/** `Matrix.from` for a call that does not keep its input: a `Matrix` is checked, but not made again. */
export function borrowed<Input extends MatrixInput>(input: Input): Matrix<DtypeOf<Input>> {
  const isReady = input instanceof Matrix && isStorageOf(checkLayout(input, 2).dtype, input.data);
  return isReady ? (input as Matrix<DtypeOf<Input>>) : Matrix.from(input);
}

export function isIndex(index: number, extent: number): boolean {
  return Number.isInteger(index) && index >= 0 && index < extent;
}

function rangeLength(name: string, range: readonly [number, number], extent: number): number {
  if (Array.isArray(range) && isIndex(range[1], extent + 1) && isIndex(range[0], range[1] + 1)) {
    return range[1] - range[0];
  }
  throw new LtltError(
    "SHAPE",
    `expected ${name} to be [start, end] within 0 to ${extent}, got ${show(range)}`,
  );
}
