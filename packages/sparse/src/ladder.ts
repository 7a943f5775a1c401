// One sparse matrix on the ladder for solves and inverses. It keeps what it has factored, yet every climb starts
// at the bottom, so that no result depends on the calls before it.
import {
  type Attempt,
  BALANCED_SIZE,
  type Balanced,
  balance,
  climbToFactors,
  largestOf,
  type Passes,
  patternShortfall,
  type Rungs,
  type Stopped,
  singularError,
  suffices,
} from "@ltlt/factor/internal";
import type { Storage } from "@ltlt/matrix";
import type { Compressed } from "@ltlt/matrix/internal";
import type { Analyses } from "./analysis/analyse";
import { confirmedInverse } from "./confirm";
import type { Factors } from "./factors/factors";
import { IN_FLOATING_POINT } from "./factors/floating";
import { type Source, sourceOf } from "./fronts/assemble";
import { type Eliminated, eliminate } from "./fronts/floating";
import { once } from "./once";
import { firstAttempt, graphOf, isPlainlySingular } from "./pfaffian";
import { floatingRung, planesRung, type Rung } from "./rungs";

/** A climb often ends with one pass that finds the precision, and one that has it. */
const KEPT_PASSES = 2;

/** With rows of the inverse longer than 2 to this power, at this order, planes take seconds and more. */
const [LONG_ROW, LARGE_ORDER] = [250, 2000];

/** An elimination in floating point. Measuring its error takes a solve, so that waits until it is needed. */
interface Floating {
  readonly attempt: Attempt;
  readonly factors?: Factors;
  readonly rung?: () => Rung;
}

export class SparseLadder implements Rungs<Rung> {
  readonly first: Floating | undefined;
  readonly balance = once(() => balance(graphOf(this.A), true));
  private readonly second = once(() => this.eliminateBalanced(this.A.values));
  /** Whether each is balanced, and its planes, make its key. */
  private readonly passes = new Map<string, Rung>();
  private readonly failures = new Map<string, Stopped>();

  constructor(
    private readonly A: Compressed,
    private readonly analyses: Analyses,
  ) {
    if (A.order === 0 || isPlainlySingular(A)) return;
    this.first = this.floating(A, largestOf(A), firstAttempt(A, analyses.floating, 1, true));
  }

  /** Factors with a small backward error, if floating point finds any. */
  stable(): Factors | undefined {
    const { first } = this;
    return first?.factors && suffices(first.attempt, {}) ? first.factors : this.second()?.factors;
  }

  /** The first factors with no shortfall. Throws `SINGULAR` if the matrix is. */
  climb(shortfall: (rung: Rung) => number): Rung {
    const rung = this.first && climbToFactors(this, shortfall);
    if (rung === undefined) throw singularError(this.A.order);
    return rung;
  }

  /** The inverse on the pattern in doubles, where their bound is hopeless and yet noise confirms them. */
  confirmed(accuracy: number): Float64Array | undefined {
    const { A } = this;
    if (A.order < LARGE_ORDER) return undefined;
    const first = this.asItIs();
    if (first && patternShortfall(first, A, accuracy) <= 0) return undefined;
    const second = this.inDoubles();
    if (second === undefined || second.longestRow + second.largest < LONG_ROW) return undefined;
    return confirmedInverse(A, second, (noisy) => this.eliminateBalanced(noisy)?.factors, accuracy);
  }

  asItIs(): Rung | undefined {
    return this.first?.rung?.();
  }

  inDoubles(): Rung | undefined {
    return this.second()?.rung?.();
  }

  inPlanes(balanced: Balanced): Passes<Rung> {
    const { schedule, factor } = planesRung(this.A, balanced.columnOf, () => this.analyses.planes);
    const remembered = (scaled: Balanced, planes: number): Rung | Stopped => {
      const key = `${scaled === balanced} ${planes}`;
      const known = this.failures.get(key) ?? this.passes.get(key);
      const rung = known ?? factor(this.withZeros(scaled), planes);
      this.passes.delete(key);
      if ("pfaffian" in rung) this.passes.set(key, rung);
      else this.failures.set(key, rung);
      for (const old of [...this.passes.keys()].slice(0, -KEPT_PASSES)) this.passes.delete(old);
      return rung;
    };
    return { schedule, factor: remembered };
  }

  private eliminateBalanced(values: Storage): Floating | undefined {
    const balanced = this.first && this.balance();
    if (balanced === undefined) return undefined;
    const source = { ...sourceOf(this.withZeros(balanced)), values };
    const request = { largest: BALANCED_SIZE, samples: 1, keepsFactors: true, mayGiveUp: false };
    return this.floating(source, BALANCED_SIZE, eliminate(this.analyses.floating, source, request));
  }

  /** The zeros of the pattern stay, as the inverse is wanted at their places too. */
  private withZeros({ graph, exponents }: Balanced): Balanced {
    const { starts, neighbours, values } = this.A;
    const doubles = values instanceof Float64Array ? values : Float64Array.from(values);
    return { graph: { ...graph, starts, neighbours, values: doubles }, exponents };
  }

  private floating(
    { dtype, exponents }: Source,
    largest: number,
    { attempt, kept }: Eliminated,
  ): Floating {
    if (kept === undefined) return { attempt };
    const { panels, backward } = kept;
    const analysis = this.analyses.floating;
    const factors = { analysis, panels, dtype, exponents, substitution: IN_FLOATING_POINT };
    const known = { pfaffian: attempt.value, largest: Math.log2(largest), backward };
    return { attempt, factors, rung: once(() => floatingRung(factors, known)) };
  }
}
