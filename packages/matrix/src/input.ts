import type { Complex, Dtype } from "./dtype";

/** A matrix in a flat array. A `Matrix` is one too. */
export interface StridedInput {
  /** The numbers; complex values interleaved. Float64Array and Float32Array are used in place. */
  readonly data: ArrayLike<number>;
  /** `[rows, columns]`. */
  readonly shape: readonly number[];
  /** Elements from one row, and from one column, to the next. Default: row-major. */
  readonly stride?: readonly number[];
  /** stdlib's name for `stride`. NumPy's strides, in bytes, are recognized too. */
  readonly strides?: readonly number[] | null;
  /** Elements before entry (0, 0). Default: 0. */
  readonly offset?: number;
  /** Default: float32 for a Float32Array, else float64. */
  readonly dtype?: Dtype;
}

/** A list of numbers or of `{ re, im }`: one row, or a vector. */
export type VectorInput = ArrayLike<number | Complex>;

/** A matrix of the package ml-matrix, mathjs or ndarray. A vector of theirs is one column. */
export type ForeignMatrix =
  | { to2DArray(): number[][] }
  | { size(): number[]; toArray(): unknown[] }
  | { data: ArrayLike<number>; shape: number[]; stride: number[]; dimension: number };

/** What the ltlt functions take as a matrix: a `Matrix`, a flat array with its shape, rows, or another library's matrix. */
export type MatrixInput = StridedInput | readonly VectorInput[] | ForeignMatrix;

type DtypeOfRow<Row> = Row extends Float32Array
  ? "float32"
  : Row extends ArrayLike<number>
    ? "float64"
    : "complex128";

type DefaultDtype<Data> = Data extends Float32Array ? "float32" : "float64";

/** The element type that an input has. */
export type DtypeOf<Input> = Input extends readonly (infer Row)[]
  ? [Row] extends [never]
    ? "float64"
    : [Row] extends [ArrayLike<number>]
      ? DtypeOfRow<Row>
      : "complex128"
  : Input extends { to2DArray(): number[][] }
    ? "float64"
    : Input extends { readonly dtype: infer D extends Dtype }
      ? D
      : Input extends { readonly data: infer Data }
        ? "dtype" extends keyof Input
          ? Dtype
          : DefaultDtype<Data>
        : Dtype;

/** One half of a square matrix. */
export type Triangle = "lower" | "upper";

export const TRIANGLES: readonly Triangle[] = ["lower", "upper"];
