import type { Block } from "@ltlt/kernels/internal";
import type { Schedule } from "../arithmetic/sequence";
import type { Balanced } from "../scaling/balance";
import { type Attempt, SAMPLES_FOR_ESTIMATE } from "../scaling/estimate";
import type { SkewGraph } from "../scaling/graph";
import type { Wide } from "../scaling/wide";
import type { Factored } from "./shortfall";

/** What the caller wants beyond a Pfaffian that range and scaling have not spoilt. */
export interface Goal {
  readonly estimate?: boolean;
  readonly accuracy?: number;
}

export function samplesFor({ estimate, accuracy }: Goal): number {
  return estimate || accuracy !== undefined ? SAMPLES_FOR_ESTIMATE : 1;
}

/** The attempt on a balanced matrix, not yet scaled back. */
export interface BalancedAttempt {
  readonly attempt: Attempt;
  /** False if what it rounded away, near the end of the range, may have mattered. */
  isInRange(): boolean;
}

/** The kernels round away what is below 2⁻⁴⁵³ of the largest entry. Up to this condition, that is below ε. */
export const CONDITION_IN_RANGE = 2 ** 380;

/** A matrix of even order in some storage, as the ladder needs it. */
export interface Problem {
  readonly order: number;
  /** The flops of one elimination on the kernels. */
  readonly work: number;
  graph(): SkewGraph;
  /** Eliminates on the kernels, in double precision. */
  eliminate(balanced: Balanced, samples: number): BalancedAttempt;
  schedule(graph: SkewGraph): Schedule;
  readonly inPlanes: InPlanes;
}

/** Factors from which the whole inverse can be read. */
export interface Invertible extends Factored {
  /** target := factor·A⁻¹. Returns log₂ of the largest entry of A⁻¹. */
  invert(target: Block, factor: Wide): number;
}

/** A pass whose planes could not tell the matrix from a singular one. */
export interface Stopped {
  /** The share of the indices that they lasted for, if those are taken from end to end. */
  readonly reach?: number;
}

/** Eliminations of one pattern, each with some number of planes. */
export interface Passes<F extends Factored> {
  schedule(planes: number): Schedule;
  factor(scaled: Balanced, planes: number): F | Stopped;
}

/** The last rung. */
export interface PlanesRung<F extends Factored = Invertible> extends Passes<F> {
  /** As `factor`, but it keeps no factors. */
  pfaffian(scaled: Balanced, planes: number): Factored | Stopped;
}

/**
 * Planes are too dear to spend on zeros, so every storage hands its graph to the sparse fronts for them. `partners`
 * has a likely pivot for each index.
 */
export type InPlanes = (graph: SkewGraph, partners?: Int32Array) => PlanesRung;
