// The last rung: fixed point, with as many planes of digits as it takes.
import { DIGIT_BITS } from "@ltlt/kernels/internal";
import { LtltError } from "@ltlt/matrix";
import type { Balanced } from "../scaling/balance";
import type { Passes } from "./problem";
import type { Factored } from "./shortfall";
import { isSingular, workOfResidue } from "./singular";

/** The limit on one pass, in flops: some ten minutes on one core. */
const MOST_WORK = 3e13;
/** The share of that for a pass, if those before it point past the limit. */
const LONG_SHOT = 1 / 4;
/** So many planes are allowed at any size: they take some fifty plain calls, and mend what doubles nearly get right. */
const FEW_PLANES = 10;
/** With more, one product of complex numbers would not be exact. */
export const MOST_PLANES = 3900;
/** The factors by which the planes may grow after a pass that has stopped. */
const [LEAST_STEP, LONGEST_STEP] = [1.25, 3];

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
  rung: Passes<F>,
  scaled: Balanced,
  { bits, shortfall, mostWork = MOST_WORK }: Search<F>,
): F | undefined {
  const workOf = (planes: number): number =>
    (scaled.graph.parts * planes) ** 2 * rung.schedule(planes).terms;
  const isWithin = (planes: number, share = 1): boolean =>
    planes <= MOST_PLANES && workOf(planes) <= share * mostWork;
  const forecast = new Forecast();
  const isAllowed = (planes: number): boolean =>
    (planes <= FEW_PLANES && mostWork === MOST_WORK) ||
    isWithin(planes, isWithin(forecast.planes) ? 1 : LONG_SHOT);

  // The sum of all products' errors takes some bits, and the last two planes are noise.
  const { terms } = rung.schedule(bits / DIGIT_BITS);
  let planes = 2 + Math.ceil((bits + Math.log2(terms + 1) + 4) / DIGIT_BITS);
  for (let [isRegular, hasFailed] = [false, false]; ; hasFailed = true) {
    const [schedule, isBeyond] = [rung.schedule(planes), !isAllowed(planes)];
    // No precision would do for a singular matrix. That is checked once it costs less than going on.
    if (
      !isRegular &&
      (hasFailed || isBeyond) &&
      workOfResidue(schedule) <= (isBeyond ? mostWork : workOf(planes))
    ) {
      if (isSingular(scaled.graph, schedule)) return undefined;
      isRegular = true;
    }
    if (isBeyond) throw beyondLimit(planes);
    const pass = rung.factor(scaled, planes);
    let missing = Number.NaN;
    if ("pfaffian" in pass) {
      missing = shortfall(pass);
      if (missing <= 0) return pass;
      isRegular = true;
    }
    // A pass that is mere noise does not tell how many bits are missing. A guess must not end the search early.
    const most = Math.max(MOST_PLANES, planes + 1);
    if (Number.isFinite(missing))
      planes = Math.min(planes + Math.ceil((missing + 2) / DIGIT_BITS), most);
    else {
      const guess = Math.min(forecast.next(planes, "reach" in pass ? pass.reach : undefined), most);
      planes = isAllowed(guess) ? guess : Math.min(Math.ceil(LEAST_STEP * planes), most);
    }
  }
}

/** A chain loses digits in proportion to its length, so the reach of two passes tells what the whole needs. */
class Forecast {
  /** The planes that would last to the end, or 0 if there is no telling. */
  planes = 0;
  private last = { planes: 0, reach: 0 };

  /** The planes to try after these. A chain need not be uniform, so a step is bounded. */
  next(planes: number, reach: number | undefined): number {
    if (reach === undefined) return planes + (planes >> 1);
    const slope = (planes - this.last.planes) / (reach - this.last.reach);
    this.last = { planes, reach };
    const isTelling = slope > 0 && Number.isFinite(slope) && reach < 1;
    this.planes = isTelling ? Math.ceil(1.02 * (planes + slope * (1 - reach))) + 4 : 0;
    if (!isTelling) return 2 * planes;
    return Math.min(Math.max(this.planes, Math.ceil(LEAST_STEP * planes)), LONGEST_STEP * planes);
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
