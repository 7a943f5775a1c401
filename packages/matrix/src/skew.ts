import { type Dtype, TRAITS } from "./dtype";
import { LtltError, show } from "./error";
import { HalfSizes } from "./half-sizes";
import { TRIANGLES, type Triangle } from "./input";
import type { Matrix } from "./matrix";
import { checkBoolean, checkChoice, checkNonNegative, checkOptionNames } from "./options";
import { add, conjugate, largestPart } from "./scalar";

/** How a skew-symmetric input is read and checked. */
export interface SkewOptions {
  /** Read this strict triangle alone. The diagonal and the other triangle may hold anything. */
  readonly triangle?: Triangle;
  /**
   * The largest |A[i][j] + A[j][i]| allowed, relative to the largest entry; the lower triangle is
   * then used. Default: 1e-10, or 1e-4 for float32 and complex64.
   */
  readonly tolerance?: number;
}

/** Permission to work in the input's own memory. */
export interface OverwriteOption {
  /**
   * Let the call use the input, both triangles, as its workspace. A factorization may go on living
   * there, so leave the array alone for as long as you use one. Default: false.
   */
  readonly overwrite?: boolean;
}

/** The names of `SkewOptions`, and those of a call's own options. */
export function skewOptionNames(...own: string[]): readonly string[] {
  return ["triangle", "tolerance", ...own];
}

const SKEW_OPTION_NAMES = skewOptionNames();

/** Refuses names other than `names`, and bad values of the options that this file defines. */
export function checkSkewOptions(
  options: SkewOptions & OverwriteOption,
  names: readonly string[] = SKEW_OPTION_NAMES,
): void {
  checkOptionNames(options, names);
  checkChoice("triangle", options.triangle, TRIANGLES);
  checkNonNegative("tolerance", options.tolerance);
  checkBoolean("overwrite", options.overwrite);
}

export function skewTolerance(dtype: Dtype, options: SkewOptions): number {
  return options.tolerance ?? (TRAITS[dtype].Storage === Float64Array ? 1e-10 : 1e-4);
}

export function checkSquare(rows: number, columns: number): void {
  if (rows === columns) return;
  throw new LtltError("SHAPE", `expected a square matrix, got ${rows} rows and ${columns} columns`);
}

/** Throws `NOT_FINITE` for the first NaN or infinity in `A`, or in one strict triangle of it. */
export function checkFinite(A: Matrix, name: string, triangle?: Triangle): void {
  const { data, offset, stride, rows, columns } = A;
  const { parts } = TRAITS[A.dtype];
  for (let row = 0; row < rows; row++) {
    const end = triangle === "lower" ? row : columns;
    for (let column = triangle === "upper" ? row + 1 : 0; column < end; column++) {
      const at = (offset + row * stride[0] + column * stride[1]) * parts;
      if (Number.isFinite(data[at]) && Number.isFinite(data[at + parts - 1])) continue;
      throw new LtltError(
        "NOT_FINITE",
        `${name} has ${show(A.get(row, column))} at (${row}, ${column}); entries must be finite`,
        { row, column },
      );
    }
  }
}

/**
 * The definition of valid input, in plain loops that name the first offending entry. The kernels
 * make the same test at speed, and come here when it fails.
 */
export function checkSkew(A: Matrix, options: SkewOptions): void {
  checkSquare(A.rows, A.columns);
  checkFinite(A, "the matrix", options.triangle);
  if (options.triangle !== undefined) return;

  const sizes = new HalfSizes();
  for (let i = 0; i < A.rows; i++) {
    for (let j = 0; j <= i; j++) {
      const [entry, mirror] = [A.get(i, j), A.get(j, i)];
      sizes.note(largestPart(entry), largestPart(mirror), largestPart(add(entry, mirror)));
    }
  }
  const { largest } = sizes;
  const tolerance = skewTolerance(A.dtype, options);
  const place = firstMismatch(A, tolerance * largest, false);
  if (place === undefined) return;

  const { row, column } = place;
  const entry = (i: number, j: number): string => `(${i}, ${j}) is ${show(A.get(i, j))}`;
  const found =
    row === column
      ? `diagonal entry ${entry(row, row)}`
      : `${entry(row, column)} and ${entry(column, row)}`;
  const message =
    firstMismatch(A, tolerance * largest, true) === undefined
      ? `the matrix is skew-Hermitian, not skew-symmetric: ${found}; Aᵀ = −A must hold without conjugation`
      : sizes.advice(found);
  throw new LtltError("NOT_SKEW", message, place);
}

function firstMismatch(
  A: Matrix,
  limit: number,
  isConjugated: boolean,
): { row: number; column: number } | undefined {
  for (let row = 0; row < A.rows; row++) {
    for (let column = 0; column <= row; column++) {
      const mirror = A.get(column, row);
      const sum = add(A.get(row, column), isConjugated ? conjugate(mirror) : mirror);
      if (largestPart(sum) > limit) return { row, column };
    }
  }
  return undefined;
}
