import type { Schedule } from "../arithmetic/sequence";
import type { Balanced } from "../scaling/balance";
import { type Attempt, type Estimated, SAMPLES_FOR_ESTIMATE } from "../scaling/estimate";
import type { SkewGraph } from "../scaling/graph";
import type { Finding } from "../scaling/inspect";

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
  /** False if all the numbers that it met were far from the end of the range. */
  mayHaveUnderflowed(): boolean;
}

/** A matrix of even order in some storage, as the ladder needs it. */
export interface Problem {
  readonly order: number;
  /** The flops of one elimination on the kernels. */
  readonly work: number;
  /** Whether `eliminate` would only repeat the first attempt, if balancing changed nothing. */
  readonly repeatsItself: boolean;
  inspect?(): Finding;
  /** A shortcut to the second rung that needs no `graph`, after `inspect`. It is scaled back. */
  sketch?(samples: number): Attempt | undefined;
  graph(): SkewGraph;
  /** Eliminates on the kernels, in double precision. */
  eliminate(balanced: Balanced, samples: number): BalancedAttempt;
  /** The balanced matrix's Pfaffian with about twice the digits of `attempt`, on the kernels. */
  refine?(balanced: Balanced, attempt: Estimated): Estimated;
  schedule(graph: SkewGraph): Schedule;
}

/** Products of numbers above this, and their differences, stay above what the kernels round away. */
export const HARMLESS = 2 ** -160;
