// The factors that each rung of the ladder gives for a sparse matrix, with their errors.
import {
  type Balanced,
  type Invertible,
  type Pattern,
  type PlanesRung,
  type Schedule,
  type Stopped,
  sumOf,
} from "@ltlt/factor/internal";
import { DIGIT_BITS, repeatable, withScratch } from "@ltlt/kernels/internal";
import { LtltError } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import { type Analysis, analyse } from "./analysis/analyse";
import { invertOn } from "./factors/block";
import type { Factors } from "./factors/factors";
import { InPlanes } from "./factors/planes";
import { solveProbes } from "./factors/solve";
import { eliminateInPlanes } from "./fronts/planes";
import { once } from "./once";

export interface Rung extends Factors, Invertible {}

/**
 * How many random right sides measure the inverse's rows, and by how many bits the largest sample may fall short.
 * The longest row is missed by more only if all samples miss both vectors of a pair of singular values.
 */
const FLOATING_PROBES = { count: 2, margin: 2 };
const PLANES_PROBES = { count: 8, margin: 4 };
/** From here on, products cost so much more than a front's upkeep that smaller fronts pay. */
const MANY_PLANES = 32;

export function scheduleOf({ sequence, flops }: Analysis): Schedule {
  return { sequence, terms: flops / 2 };
}

export function floatingRung(
  factors: Factors,
  known: Pick<Rung, "pfaffian" | "largest" | "backward">,
): Rung {
  const longest = withScratch(() => {
    const Y = solveProbes(factors, FLOATING_PROBES.count);
    const { parts } = TRAITS[factors.dtype];
    const { data } = Y;
    let most = 0;
    for (let c = 0; c < FLOATING_PROBES.count; c++) {
      const first = Y.startOf(c);
      const end = first + parts * factors.analysis.sequence.length;
      for (let at = first; at < end; at++) most = Math.max(most, Math.abs(data[at]));
    }
    return most;
  });
  const pfaffian = known.pfaffian.copy().shift(factors.exponents ? -sumOf(factors.exponents) : 0);
  return rungOf(factors, {
    ...known,
    pfaffian,
    longestRow: Math.log2(longest) + FLOATING_PROBES.margin,
  });
}

/** The last rung for a pattern. `usual` gives its analysis for planes, if that is kept elsewhere. */
export function planesRung(
  pattern: Pattern,
  partners?: Int32Array,
  usual = once(() => analyse(pattern, "planes", partners)),
): PlanesRung<Rung> {
  const forMany = once(() => analyse(pattern, "manyPlanes", partners));
  const analysisFor = (planes: number): Analysis => (planes < MANY_PLANES ? usual() : forMany());
  return {
    schedule: (planes) => scheduleOf(analysisFor(planes)),
    factor: (scaled, planes) => factorInPlanes(analysisFor(planes), scaled, planes),
    pfaffian(scaled, planes) {
      const pass = eliminateInPlanes(analysisFor(planes), scaled, planes, false);
      return "pfaffian" in pass && !isRegular(pass.backward, pass.longestRow) ? {} : pass;
    },
  };
}

/** Only then is A known to be regular, with rows of its inverse within twice those that were measured. */
function isRegular(backward: number, longestRow: number): boolean {
  return backward + longestRow < -1;
}

function factorInPlanes(analysis: Analysis, scaled: Balanced, planes: number): Rung | Stopped {
  const eliminated = eliminateInPlanes(analysis, scaled, planes, true);
  if (!("pfaffian" in eliminated)) return eliminated;
  const { panels, exponents, backward } = eliminated;
  const { order, parts } = scaled.graph;
  const common = {
    analysis,
    panels,
    exponents,
    dtype: parts === 1 ? "float64" : "complex128",
  } as const;

  // The probes lie just above the noise. So their solutions fit, unless the factors are worthless.
  const small = new InPlanes(planes, planes, Math.ceil(backward) + 4);
  const rows = measureRows({ ...common, substitution: small }, small.unit);
  if (rows === undefined) return {};
  const longestRow = rows.reduce((most, size) => Math.max(most, size));
  if (!isRegular(backward, longestRow)) return {};

  // No number of a solve exceeds the solution by more than the growth and a factor n.
  const above = Math.max(0, Math.ceil((longestRow + 1.5 * Math.log2(order) - 8) / DIGIT_BITS));
  const substitution = new InPlanes(planes + above, planes, -DIGIT_BITS * above);
  return rungOf({ ...common, substitution }, { ...eliminated, longestRow, rows });
}

/** log₂ of the lengths of the inverse's rows, or undefined if the probes' solutions do not fit. */
function measureRows(factors: Factors, unit: number): Float64Array | undefined {
  const measure = (): Float64Array => {
    const Y = solveProbes(factors, PLANES_PROBES.count);
    return new Float64Array(factors.analysis.sequence.length).map((_, i) => {
      let most = Number.NEGATIVE_INFINITY;
      for (let c = 0; c < PLANES_PROBES.count; c++) most = Math.max(most, Y.logSize(i, c));
      return most - unit + PLANES_PROBES.margin;
    });
  };
  try {
    return repeatable(() => withScratch(measure));
  } catch (error) {
    if (error instanceof LtltError && error.code === "NOT_FINITE") return undefined;
    throw error;
  }
}

function rungOf(factors: Factors, known: Omit<Rung, keyof Factors | "order" | "invert">): Rung {
  const { sequence } = factors.analysis;
  return {
    ...known,
    ...factors,
    order: sequence.length,
    invert: (target, factor) => invertOn(factors, sequence.toSorted(), target, factor),
  };
}
