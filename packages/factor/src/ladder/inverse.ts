// An inverse that can be trusted, or `SINGULAR`: what a walker starts from.
import { Block, copy, resultMatrix, STRICTLY_LOWER, scale, scratch } from "@ltlt/kernels/internal";
import { LtltError, type Matrix } from "@ltlt/matrix";
import { inDoublePrecision, TRAITS } from "@ltlt/matrix/internal";
import { overflowError } from "../factors/solve";
import { invertInPlace } from "../ltlt/factor-and-invert";
import { balance, putBalanced } from "../scaling/balance";
import { hasOrdinaryScale } from "../scaling/estimate";
import { timesPowerOfTwo } from "../scaling/exponents";
import { graphOf } from "../scaling/graph";
import { forEachEntry } from "../scaling/lower";
import type { Wide } from "../scaling/wide";
import { densePfaffian } from "./dense";

/** Up to this ε·max|A|·max|A⁻¹|·√n, the inverse is good as it comes. */
const GOOD_ERROR = { double: 1e-9, single: 1e-3 };
/** An inverse from which a ratio could be off by this much has no digit to give. */
const NO_DIGIT = 0.25;

/**
 * The inverse, in the strict lower triangle of a scratch block, and the Pfaffian of the matrix in A's strict lower triangle,
 * inside `withScratch`. Throws `SINGULAR` if round-off leaves nothing of them.
 */
export function trustedInverse(A: Block): { inverse: Block; pfaffian: Wide } {
  const inverse = scratch(A.dtype, A.rows, A.rows);
  return { inverse, pfaffian: plainInverse(A, inverse) ?? balancedInverse(lowerCopy(A), inverse) };
}

function lowerCopy(A: Block): Matrix {
  return resultMatrix(A.dtype, A.rows, A.rows, (lower) => copy(A, lower, STRICTLY_LOWER));
}

function plainInverse(A: Block, inverse: Block): Wide | undefined {
  const X = scratch(A.dtype, A.rows, A.rows);
  copy(A, X, STRICTLY_LOWER);
  const largest = largestEntry(X);
  if (!Number.isFinite(largest))
    throw new LtltError("NOT_FINITE", `the matrix overflows ${A.dtype}`);
  if (!hasOrdinaryScale(A.dtype, largest)) return undefined;
  let pfaffian: Wide;
  try {
    pfaffian = invertInPlace(X, inverse);
  } catch (error) {
    // Bad scaling can make a regular matrix look singular.
    if (error instanceof LtltError && error.code === "SINGULAR" && A.rows % 2 === 0)
      return undefined;
    throw error;
  }
  const { epsilon, Storage } = TRAITS[A.dtype];
  const error = epsilon * largest * largestEntry(inverse) * Math.sqrt(A.rows);
  return error <= (Storage === Float64Array ? GOOD_ERROR.double : GOOD_ERROR.single)
    ? pfaffian
    : undefined;
}

function balancedInverse(A: Matrix, inverse: Block): Wide {
  const n = A.rows;
  const entries = Block.of(A);
  const balanced = balance(graphOf({ entries, halfWidth: n }, 1), true);
  if (balanced === undefined) throw singular("its Pfaffian is zero");
  const dtype = inDoublePrecision(A.dtype);
  const truth = densePfaffian(A.dtype === dtype ? A : A.copy(dtype), {
    triangle: "lower",
    estimate: true,
  });
  if (truth.value.isZero) throw singular("its Pfaffian is zero");

  const [X, M] = [scratch(dtype, n, n), scratch(dtype, n, n)];
  scale(X, 0, STRICTLY_LOWER);
  putBalanced(balanced, X);
  const pfaffian = invertInPlace(X, M);
  pfaffian.exponent -= balanced.exponents.reduce((sum, exponent) => sum + exponent, 0);
  scaleBack(M, balanced.exponents, inverse);
  const error = truth.error + pfaffian.distanceTo(truth.value);
  if (!(error < 1 && TRAITS[A.dtype].epsilon * cancellation(entries, inverse) < NO_DIGIT)) {
    throw singular("round-off leaves no digit of its inverse");
  }
  return truth.value;
}

/** inverse := 2^d·M·2^d, in the strict lower triangle. */
function scaleBack(M: Block, exponents: Int32Array, inverse: Block): void {
  scale(inverse, 0);
  const { data } = inverse.store;
  const { parts } = TRAITS[inverse.dtype];
  forEachEntry({ entries: M, halfWidth: M.rows }, (i, j, re, im) => {
    const at = inverse.position(i, j) * parts;
    data[at] = timesPowerOfTwo(re, exponents[i] + exponents[j]);
    if (parts === 2) data[at + 1] = timesPowerOfTwo(im, exponents[i] + exponents[j]);
  });
  if (!Number.isFinite(largestEntry(inverse))) throw overflowError("inverse", inverse.dtype);
}

/** The largest Σ |A[i, j]·M[j, i]| over a row, whose terms add up to 1. No scaling changes it. */
function cancellation(A: Block, M: Block): number {
  const sums = new Float64Array(A.rows);
  const { data } = M.store;
  const { parts } = TRAITS[M.dtype];
  forEachEntry({ entries: A, halfWidth: A.rows }, (i, j, re, im) => {
    const at = M.position(i, j) * parts;
    const term =
      (Math.abs(re) + Math.abs(im)) * Math.max(Math.abs(data[at]), Math.abs(data[at + parts - 1]));
    sums[i] += term;
    sums[j] += term;
  });
  return sums.reduce((most, sum) => Math.max(most, sum), 0);
}

/** The largest part in a strict lower triangle with contiguous columns. */
export function largestEntry(M: Block): number {
  const { data } = M.store;
  const { parts } = TRAITS[M.dtype];
  let largest = 0;
  for (let j = 0; j < M.columns; j++) {
    const end = M.position(M.rows, j) * parts;
    for (let at = M.position(j + 1, j) * parts; at < end; at++) {
      if (Math.abs(data[at]) > largest) largest = Math.abs(data[at]);
    }
  }
  return largest;
}

function singular(cause: string): LtltError {
  return new LtltError("SINGULAR", `the matrix is singular: ${cause}`);
}
