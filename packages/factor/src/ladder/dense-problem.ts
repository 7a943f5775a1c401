import { type Block, STRICTLY_LOWER, scale, scratch } from "@ltlt/kernels/internal";
import { inDoublePrecision, TRAITS } from "@ltlt/matrix/internal";
import { breadthFirst, permutationSign, type Schedule } from "../arithmetic/sequence";
import { reflectPairs } from "../orthogonal/pfaffian";
import { parlettReid, roundingsAt } from "../pairs/blocked";
import type { Balanced } from "../scaling/balance";
import { BALANCED_SIZE, pairsFirst, putBalanced } from "../scaling/balanced";
import { type Attempt, FAILED, gaugeOn, readGauge } from "../scaling/estimate";
import { graphOf, type SkewGraph } from "../scaling/graph";
import { hasEntryBelow } from "../scaling/lower";
import type { BalancedAttempt, InPlanes, Problem } from "./problem";

/** Each destroys the skew matrix in X's strict lower triangle, of even order, and fills the gauge. */
export const METHODS = { "parlett-reid": parlettReid, householder: reflectPairs };
export type MethodName = keyof typeof METHODS;

/** The kernels round away what is below 2⁻⁸⁹² of the largest entry, if that is 2 to this power. */
const RAISED = 880;
/** Up to this condition, that is below ε. */
const RAISED_CONDITION_IN_RANGE = 2 ** 820;
/** Products of numbers above this, and their differences, stay above it. */
const HARMLESS = 2 ** -380;

/** One dense elimination, inside `withScratch`. */
export function attemptDense(
  X: Block,
  largest: number,
  samples: number,
  method: MethodName,
): Attempt {
  const gauge = gaugeOn(scratch(X.dtype, X.rows, 2 * samples), largest);
  METHODS[method](X, gauge);
  return readGauge(gauge, roundingsAt(X.rows));
}

/**
 * sign times the matrix in `entries`' strict lower triangle, inside `withScratch`. The later rungs
 * always eliminate: reflections would mix small entries with large ones.
 */
export class DenseProblem implements Problem {
  readonly order: number;

  /** `spare` is a square whose strict lower triangle is free to work in. */
  constructor(
    private readonly entries: Block,
    private readonly sign: 1 | -1,
    readonly inPlanes: InPlanes,
    private spare?: Block,
  ) {
    this.order = entries.rows;
  }

  get work(): number {
    return (TRAITS[this.entries.dtype].parts ** 2 * this.order ** 3) / 3;
  }

  graph(): SkewGraph {
    return graphOf({ entries: this.entries, halfWidth: this.order }, this.sign);
  }

  eliminate(balanced: Balanced, samples: number): BalancedAttempt {
    const places = balanced.columnOf && pairsFirst(balanced.columnOf);
    const X = this.filled(balanced, RAISED, places);
    const attempt = attemptDense(X, BALANCED_SIZE * 2 ** RAISED, samples, "parlett-reid");
    if (attempt !== FAILED)
      attempt.value
        .multiply(places ? permutationSign(places) : 1)
        .shift((-RAISED * this.order) / 2);
    const hasTiny = (entries: Block, limits: readonly [number, number]): boolean =>
      hasEntryBelow({ entries, halfWidth: this.order }, limits);
    return {
      attempt,
      // The pairs (l, x) are still there, but the entries that were rounded away are not.
      isInRange: () =>
        attempt.condition < RAISED_CONDITION_IN_RANGE ||
        !(
          hasTiny(X, [HARMLESS, HARMLESS * 2 ** RAISED]) ||
          hasTiny(this.filled(balanced), [HARMLESS, HARMLESS])
        ),
    };
  }

  schedule(graph: SkewGraph): Schedule {
    return breadthFirst(graph);
  }

  /** The balanced matrix, in a strict lower triangle in double precision, times 2^exponent. */
  filled(balanced: Balanced, exponent = 0, places?: Int32Array): Block {
    const dtype = inDoublePrecision(this.entries.dtype);
    if (this.spare?.dtype !== dtype) this.spare = scratch(dtype, this.order, this.order);
    scale(this.spare, 0, STRICTLY_LOWER);
    putBalanced(balanced, this.spare, exponent, places);
    return this.spare;
  }
}
