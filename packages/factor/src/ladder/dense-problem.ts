import { type Block, copy, STRICTLY_LOWER, scale, scratch } from "@ltlt/kernels/internal";
import { inDoublePrecision, TRAITS } from "@ltlt/matrix/internal";
import { breadthFirst, type Schedule } from "../arithmetic/sequence";
import { reflectPairs } from "../orthogonal/pfaffian";
import { parlettReid } from "../pairs/blocked";
import { BALANCED_SIZE, type Balanced, putBalanced } from "../scaling/balance";
import { type Attempt, type Estimated, gaugeOn, readGauge, shifted } from "../scaling/estimate";
import { graphOf, type SkewGraph } from "../scaling/graph";
import { type Finding, inspect } from "../scaling/inspect";
import { hasEntryBelow, widen } from "../scaling/lower";
import { balancedBySketch } from "../scaling/sketch";
import { type BalancedAttempt, HARMLESS, type Problem } from "./problem";
import { refinedPfaffian } from "./refine";

/** Each destroys the skew matrix in X's strict lower triangle, of even order, and fills the gauge. */
export const METHODS = { "parlett-reid": parlettReid, householder: reflectPairs };
export type MethodName = keyof typeof METHODS;

/** Half the entries of a mean row, from which on a matrix counts as full. */
const FULL_ROW = 40;

/** One dense elimination, inside `withScratch`. */
export function attemptDense(
  X: Block,
  largest: number,
  samples: number,
  method: MethodName,
): Attempt {
  const gauge = gaugeOn(scratch(X.dtype, X.rows, 2 * samples), largest);
  METHODS[method](X, gauge);
  return readGauge(gauge);
}

/**
 * sign times the matrix in `entries`' strict lower triangle, inside `withScratch`. The later rungs
 * always eliminate: reflections would mix small entries with large ones.
 */
export class DenseProblem implements Problem {
  readonly order: number;
  /** Each row's largest entry, if the matrix is full enough for a sketch to save time. */
  private rowSizes: Float64Array | undefined;

  /** `spare` is a square whose strict lower triangle is free to work in. */
  constructor(
    private readonly entries: Block,
    private readonly sign: 1 | -1,
    private readonly largest: number,
    private readonly method: MethodName,
    private spare?: Block,
  ) {
    this.order = entries.rows;
  }

  get work(): number {
    return (TRAITS[this.entries.dtype].parts ** 2 * this.order ** 3) / 3;
  }

  get repeatsItself(): boolean {
    const { dtype } = this.entries;
    return dtype === inDoublePrecision(dtype) && this.method === "parlett-reid";
  }

  inspect(): Finding {
    return inspect(this.entries, this.largest, (most, count) => {
      if (count > FULL_ROW * this.order) this.rowSizes = most;
    });
  }

  sketch(samples: number): Attempt | undefined {
    const load = (): Block => {
      const X = this.square();
      if (X.dtype === this.entries.dtype) copy(this.entries, X, STRICTLY_LOWER, this.sign);
      else widen({ entries: this.entries, halfWidth: this.order }, this.sign, X);
      return X;
    };
    const sketched = this.rowSizes && balancedBySketch(this.entries, this.rowSizes, load);
    if (sketched === undefined) return undefined;
    const { X, exponents, largest } = sketched;
    const attempt = attemptDense(X, largest, samples, "parlett-reid");
    return shifted(attempt, -exponents.reduce((sum, exponent) => sum + exponent, 0));
  }

  graph(): SkewGraph {
    return graphOf({ entries: this.entries, halfWidth: this.order }, this.sign);
  }

  eliminate(balanced: Balanced, samples: number): BalancedAttempt {
    const entries = this.filled(balanced);
    return {
      attempt: attemptDense(entries, BALANCED_SIZE, samples, "parlett-reid"),
      // The multipliers are still there, but the entries that were rounded away are not.
      mayHaveUnderflowed: () =>
        [(): Block => entries, (): Block => this.filled(balanced)].some((load) =>
          hasEntryBelow({ entries: load(), halfWidth: this.order }, HARMLESS),
        ),
    };
  }

  refine(balanced: Balanced, { error }: Estimated): Estimated {
    return refinedPfaffian(this.filled(balanced), error);
  }

  schedule(graph: SkewGraph): Schedule {
    return breadthFirst(graph);
  }

  private filled(balanced: Balanced): Block {
    const X = this.square();
    scale(X, 0, STRICTLY_LOWER);
    putBalanced(balanced, X);
    return X;
  }

  private square(): Block {
    const dtype = inDoublePrecision(this.entries.dtype);
    if (this.spare?.dtype !== dtype) this.spare = scratch(dtype, this.order, this.order);
    return this.spare;
  }
}
