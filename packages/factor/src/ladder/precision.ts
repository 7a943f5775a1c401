// The last rung: fixed point, with as many planes of digits as it takes.
import { DIGIT_BITS } from "@ltlt/kernels/internal";
import { LtltError } from "@ltlt/matrix";
import type { Balanced } from "../scaling/balance";
import type { PlanesRung } from "./problem";
import type { Factored } from "./shortfall";
import { isSingular, workOfResidue } from "./singular";

/** The limit on one pass, in flops: some ten minutes on one core. */
const MOST_WORK = 3e13;
/** With more, one product of complex numbers would not be exact. */
const MOST_PLANES = 3900;

/** A start for a matrix of which doubles leave nothing. Another pass costs far more than another plane. */
export const UNKNOWN_BITS = 128;

export interface Search<F> {
  /** A guess at −`backward`. */
  readonly bits: number;
  shortfall(factors: F): number;
  /** A lower limit of work than the usual one. */
  readonly mostWork?: number;
}

/** Factors with no shortfall, or undefined if the matrix is singular. Throws `TOO_LARGE` past the limit of work. */
export function raisePrecision<F extends Factored>(
  rung: PlanesRung<F>,
  scaled: Balanced,
  { bits, shortfall, mostWork = MOST_WORK }: Search<F>,
): F | undefined {
  const { schedule } = rung;
  // The sum of all products' errors takes some bits, and the last two planes are noise.
  let planes = 2 + Math.ceil((bits + Math.log2(schedule.terms + 1) + 4) / DIGIT_BITS);
  for (let [isRegular, hasFailed] = [false, false]; ; ) {
    const work = (scaled.graph.parts * planes) ** 2 * schedule.terms;
    const isBeyond = work > mostWork || planes > MOST_PLANES;
    // No precision would do for a singular matrix. That is checked once it costs less than going on.
    if (
      !isRegular &&
      (hasFailed || isBeyond) &&
      workOfResidue(schedule) <= (isBeyond ? mostWork : work)
    ) {
      if (isSingular(scaled.graph, schedule)) return undefined;
      isRegular = true;
    }
    if (isBeyond) throw beyondLimit(planes);
    const factors = rung.factor(scaled, planes);
    const missing = factors ? shortfall(factors) : Number.NaN;
    if (missing <= 0) return factors;
    isRegular ||= factors !== undefined;
    hasFailed = true;
    // A pass that is mere noise does not tell how many bits are missing.
    const more = Number.isFinite(missing) ? Math.ceil((missing + 2) / DIGIT_BITS) : planes >> 1;
    planes = planes < MOST_PLANES ? Math.min(planes + more, MOST_PLANES) : planes + 1;
  }
}

/** Throws `TOO_LARGE` if so many products of numbers with these planes are past the limit of work. */
export function checkWork(terms: number, planes: number): void {
  if (terms * planes ** 2 > MOST_WORK) throw beyondLimit(planes);
}

function beyondLimit(planes: number): LtltError {
  return new LtltError(
    "TOO_LARGE",
    `this accuracy needs ${DIGIT_BITS * (planes - 2)} bits or more, which is past the limit of work for ` +
      "a matrix of this size",
  );
}
