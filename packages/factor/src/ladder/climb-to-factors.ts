// The ladder for solves and inverses. Rung 3 keeps no factors, so planes mend the range here too.
import { type Balanced, evenlyScaled } from "../scaling/balance";
import { raisePrecision, UNKNOWN_BITS } from "./precision";
import type { Passes } from "./problem";
import type { Factored } from "./shortfall";

/** A matrix of even order in some storage. A rung is undefined if it meets a zero pivot, or overflows. */
export interface Rungs<F extends Factored> {
  asItIs(): F | undefined;
  /** Undefined if the matrix is singular by its pattern. */
  balance(): Balanced | undefined;
  inDoubles(balanced: Balanced): F | undefined;
  inPlanes(balanced: Balanced): Passes<F>;
}

/** The first factors with no shortfall, or undefined if the matrix is singular. */
export function climbToFactors<F extends Factored>(
  rungs: Rungs<F>,
  shortfall: (factors: F) => number,
): F | undefined {
  const first = rungs.asItIs();
  const plain = first ? shortfall(first) : Number.NaN;
  if (plain <= 0) return first;

  const balanced = rungs.balance();
  if (balanced === undefined) return undefined;
  const second = rungs.inDoubles(balanced);
  const missing = second ? shortfall(second) : Number.NaN;
  if (missing <= 0) return second;

  // Balancing a chain can make the far entries of its inverse tiny, and those then need more digits, not fewer.
  const [bits, evenBits] = [bitsFor(second, missing), bitsFor(first, plain)];
  const isEven = first !== undefined && Number.isFinite(plain) && 2 * evenBits < bits;
  const scaled = isEven ? evenlyScaled(balanced.graph) : balanced;
  return raisePrecision(rungs.inPlanes(balanced), scaled, {
    bits: isEven ? evenBits : bits,
    shortfall,
  });
}

function bitsFor(factors: Factored | undefined, missing: number): number {
  if (factors === undefined || !Number.isFinite(missing)) return 2 * UNKNOWN_BITS;
  return missing + factors.largest - factors.backward;
}
