import { type Dtype, LtltError, type SkewOptions } from "@ltlt/matrix";
import {
  checkChoice,
  checkLayout,
  checkOptionNames,
  checkRectangular,
  checkSquare,
  show,
  TRAITS,
  TRIANGLES,
} from "@ltlt/matrix/internal";

/** A matrix of bigints or safe integers: rows, or a flat array with its shape. */
export type IntegerInput =
  | readonly ArrayLike<bigint | number>[]
  | {
      readonly data: ArrayLike<bigint | number>;
      readonly shape: readonly number[];
      readonly stride?: readonly number[];
      readonly offset?: number;
      readonly dtype?: Dtype;
    };

/** The exact Pfaffian of an integer matrix. Fractions, and numbers beyond 2⁵³, are refused. */
export function pfaffianExact(
  A: IntegerInput,
  options: Pick<SkewOptions, "triangle"> = {},
): bigint {
  checkOptionNames(options, ["triangle"]);
  checkChoice("triangle", options.triangle, TRIANGLES);
  const X = readSkew(A, options);
  const n = X.length;
  if (n % 2 === 1) return 0n;

  // Invariant: X[i][j], for k ≤ i < j, is the Pfaffian on the indices 0:k, i and j; and `previous`
  // is that on 0:k. So each division is exact, as in Bareiss's elimination.
  let [previous, sign] = [1n, 1n];
  for (let k = 0; k < n; k += 2) {
    const partner = X[k].findIndex((entry, j) => j > k && entry !== 0n);
    if (partner < 0) return 0n;
    if (partner > k + 1) {
      swapIndices(X, k, k + 1, partner);
      sign = -sign;
    }
    const [first, second, pivot] = [X[k], X[k + 1], X[k][k + 1]];
    for (let i = k + 2; i < n; i++) {
      const row = X[i];
      for (let j = i + 1; j < n; j++) {
        row[j] = (pivot * row[j] - first[i] * second[j] + second[i] * first[j]) / previous;
      }
    }
    previous = pivot;
  }
  return sign * previous;
}

/** Swaps indices a < b in the strict upper triangle, from row `first` on. */
function swapIndices(X: bigint[][], first: number, a: number, b: number): void {
  for (let i = first; i < a; i++) [X[i][a], X[i][b]] = [X[i][b], X[i][a]];
  for (let i = a + 1; i < b; i++) [X[a][i], X[i][b]] = [-X[i][b], -X[a][i]];
  for (let j = b + 1; j < X.length; j++) [X[a][j], X[b][j]] = [X[b][j], X[a][j]];
  X[a][b] = -X[a][b];
}

/** The strict upper triangle, with zeros elsewhere. */
function readSkew(A: IntegerInput, { triangle }: Pick<SkewOptions, "triangle">): bigint[][] {
  const { order, entry } = entriesOf(A);
  const integer = (row: number, column: number): bigint =>
    toInteger(entry(row, column), row, column);
  const read = (i: number, j: number): bigint => {
    if (j < i || (j === i && triangle)) return 0n;
    if (triangle) return triangle === "upper" ? integer(i, j) : -integer(j, i);
    const [value, mirror] = [integer(i, j), integer(j, i)];
    if (value === -mirror) return value;
    const found =
      i === j
        ? `diagonal entry (${i}, ${i}) is ${value}`
        : `(${i}, ${j}) is ${value} and (${j}, ${i}) is ${mirror}`;
    const message = `the matrix is not skew-symmetric: ${found}; set triangle to read one half`;
    throw new LtltError("NOT_SKEW", message, { row: j, column: i });
  };
  return Array.from({ length: order }, (_, i) =>
    Array.from({ length: order }, (_, j) => read(i, j)),
  );
}

function entriesOf(A: IntegerInput): { order: number; entry: (i: number, j: number) => unknown } {
  if (Array.isArray(A)) {
    checkRectangular(A);
    checkSquare(A.length, A[0]?.length ?? 0);
    return { order: A.length, entry: (i, j) => A[i][j] };
  }
  if (typeof A !== "object" || A === null || !("data" in A)) {
    throw new LtltError("SHAPE", `expected an array of rows or { data, shape }, got ${show(A)}`);
  }
  const { shape, stride, offset, dtype } = checkLayout(A, 2);
  checkSquare(shape[0], shape[1]);
  if (TRAITS[dtype].parts === 2) {
    throw new LtltError(
      "BAD_OPTION",
      `pfaffianExact takes real integers, got ${dtype}; use pfaffian`,
    );
  }
  return { order: shape[0], entry: (i, j) => A.data[offset + i * stride[0] + j * stride[1]] };
}

function toInteger(value: unknown, row: number, column: number): bigint {
  if (typeof value === "bigint" || Number.isSafeInteger(value))
    return BigInt(value as bigint | number);
  const found = `expected an integer at (${row}, ${column}), got ${show(value)}`;
  const advice = Number.isInteger(value)
    ? ", which is beyond 2^53 and may have been rounded; give it as a bigint"
    : "; use pfaffian for other numbers";
  const code = typeof value === "number" && !Number.isFinite(value) ? "NOT_FINITE" : "BAD_OPTION";
  throw new LtltError(code, found + advice, { row, column });
}
