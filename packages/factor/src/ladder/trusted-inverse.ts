// What a walker starts from. It goes on in working precision, so it needs an inverse that is right beside its
// own size, as the Pfaffian is, and cannot use one whose ratios cancel to nothing.
import { type Block, copy, STRICTLY_LOWER, scratch } from "@ltlt/kernels/internal";
import { LtltError } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import { overflowError, singularError } from "../factors/solve";
import { forEachEntry } from "../scaling/lower";
import { Wide } from "../scaling/wide";
import { defaultAccuracy } from "./goal";
import { denseFactors } from "./inverse";
import type { InPlanes } from "./problem";
import { pfaffianShortfall } from "./shortfall";

/** An inverse from which a ratio could be off by this much has no digit to give. */
const NO_DIGIT = 0.25;

/**
 * The inverse, in a scratch block, and the Pfaffian of the matrix in A's strict lower triangle, inside
 * `withScratch`. Throws `SINGULAR` if round-off leaves nothing of them.
 */
export function trustedInverse(A: Block, inPlanes: InPlanes): { inverse: Block; pfaffian: Wide } {
  const { dtype, rows: n } = A;
  const [inverse, X] = [scratch(dtype, n, n), scratch(dtype, n, n)];
  copy(A, X, STRICTLY_LOWER);
  const largest = largestEntry(X);
  if (!Number.isFinite(largest)) throw new LtltError("NOT_FINITE", `the matrix overflows ${dtype}`);
  const loaded = { X, largest, original: A, originalSign: 1 } as const;
  const accuracy = defaultAccuracy(dtype);
  const factors = denseFactors(loaded, inverse, inPlanes, (f) => pfaffianShortfall(f, accuracy));
  if (factors === undefined) throw singularError(n);
  factors.invert(inverse, new Wide());
  // On the first rung, the Pfaffian's bound is also one on the cancellation.
  if (factors.exponents === undefined) return { inverse, pfaffian: factors.pfaffian };
  if (!Number.isFinite(largestEntry(inverse))) throw overflowError("inverse", dtype);
  if (TRAITS[dtype].epsilon * cancellation(A, inverse) < NO_DIGIT)
    return { inverse, pfaffian: factors.pfaffian };
  throw new LtltError(
    "SINGULAR",
    "the matrix is singular: round-off leaves no digit of its inverse",
  );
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
