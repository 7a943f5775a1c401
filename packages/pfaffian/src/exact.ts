import { exactOfDense, exactOfGraph } from "@ltlt/factor/internal";
import {
  type Dtype,
  LtltError,
  type MatrixInput,
  type SkewOptions,
  type SparseSkew,
  type StridedInput,
  type Triangle,
  type VectorInput,
} from "@ltlt/matrix";
import {
  badOption,
  checkChoice,
  checkLayout,
  checkOptionNames,
  checkRectangular,
  checkSquare,
  compressedOf,
  forEachStored,
  isSparse,
  rowsOfForeign,
  show,
  TRAITS,
  TRIANGLES,
} from "@ltlt/matrix/internal";
import { analyse, scheduleOf } from "@ltlt/sparse/internal";

type Integer = number | bigint;

/** A matrix of bigints or safe integers: rows, a flat array with its shape, or another library's matrix. */
export type IntegerInput =
  | readonly ArrayLike<bigint | number>[]
  | Exclude<MatrixInput, StridedInput | readonly VectorInput[]>
  | {
      readonly data: ArrayLike<bigint | number>;
      readonly shape: readonly number[];
      readonly stride?: readonly number[];
      readonly offset?: number;
      readonly dtype?: Dtype;
    };

/** The options of `pfaffianExact`. */
export interface ExactOptions extends Pick<SkewOptions, "triangle"> {
  /** Gives the Pfaffian modulo this integer, from 0 up; a prime is the fastest. Skew symmetry need only hold modulo it. */
  readonly modulus?: bigint | number;
}

/** The exact Pfaffian of an integer matrix. Fractions, and numbers beyond 2⁵³, are refused. */
export function pfaffianExact(A: IntegerInput | SparseSkew, options: ExactOptions = {}): bigint {
  checkOptionNames(options, isSparse(A) ? ["modulus"] : ["triangle", "modulus"]);
  checkChoice("triangle", options.triangle, TRIANGLES);
  const modulus = modulusOf(options);
  if (!isSparse(A)) return exactOfDense(readSkew(A, options.triangle, modulus), modulus);
  const graph = compressedOf(A);
  checkReal(graph.dtype);
  forEachStored(graph, (i, j, k) => checkInteger(graph.values[k], i, j));
  return graph.order % 2 === 1
    ? 0n
    : exactOfGraph(graph, graph.values, scheduleOf(analyse(graph)), modulus);
}

function modulusOf({ modulus }: ExactOptions): bigint | undefined {
  if (modulus === undefined) return undefined;
  if ((typeof modulus === "bigint" || Number.isSafeInteger(modulus)) && modulus >= 2)
    return BigInt(modulus);
  throw badOption("modulus", "a bigint or a safe integer, from 2 up", modulus);
}

/** The strict upper triangle, with zeros elsewhere. */
function readSkew(
  A: IntegerInput,
  triangle: Triangle | undefined,
  modulus: bigint | undefined,
): Integer[][] {
  const { order, entry } = entriesOf(A);
  const integer = (row: number, column: number): Integer =>
    checkInteger(entry(row, column), row, column);
  const read = (i: number, j: number): Integer => {
    if (triangle) return i === j ? 0 : triangle === "upper" ? integer(i, j) : -integer(j, i);
    const value = integer(i, j);
    // The diagonal must be zero, which modulo 2 does not follow from the rest.
    const mirror = i === j ? 0 : integer(j, i);
    if (value === -mirror) return value;
    const sum = BigInt(value) + BigInt(mirror);
    if ((modulus === undefined ? sum : sum % modulus) === 0n) return i === j ? 0 : value;
    const found =
      i === j
        ? `diagonal entry (${i}, ${i}) is ${value}`
        : `(${i}, ${j}) is ${value} and (${j}, ${i}) is ${mirror}`;
    const where = modulus === undefined ? "" : ` modulo ${modulus}`;
    const message = `the matrix is not skew-symmetric${where}: ${found}; set triangle to read one half`;
    throw new LtltError("NOT_SKEW", message, { row: j, column: i });
  };
  return Array.from({ length: order }, (_, i) => {
    const row = new Array<Integer>(order).fill(0);
    for (let j = i; j < order; j++) row[j] = read(i, j);
    return row;
  });
}

function checkReal(dtype: Dtype): void {
  if (TRAITS[dtype].parts === 1) return;
  throw new LtltError(
    "BAD_OPTION",
    `pfaffianExact takes real integers, got ${dtype}; use pfaffian`,
  );
}

function entriesOf(A: IntegerInput): { order: number; entry: (i: number, j: number) => unknown } {
  const rows = rowsOfForeign(A);
  if (Array.isArray(rows)) {
    checkRectangular(rows);
    checkSquare(rows.length, rows[0]?.length ?? 0);
    return { order: rows.length, entry: (i, j) => rows[i][j] };
  }
  if (typeof A !== "object" || A === null || !("data" in A)) {
    throw new LtltError("SHAPE", `expected an array of rows or { data, shape }, got ${show(A)}`);
  }
  const { shape, stride, offset, dtype } = checkLayout(A, 2);
  checkSquare(shape[0], shape[1]);
  checkReal(dtype);
  return { order: shape[0], entry: (i, j) => A.data[offset + i * stride[0] + j * stride[1]] };
}

function checkInteger(value: unknown, row: number, column: number): Integer {
  if (typeof value === "bigint" || Number.isSafeInteger(value)) return value as Integer;
  const found = `expected an integer at (${row}, ${column}), got ${show(value)}`;
  const advice = Number.isInteger(value)
    ? ", which is beyond 2^53 and may have been rounded; give it as a bigint"
    : "; use pfaffian for other numbers";
  const code = typeof value === "number" && !Number.isFinite(value) ? "NOT_FINITE" : "BAD_OPTION";
  throw new LtltError(code, found + advice, { row, column });
}
