// The third rung: doubles with unlimited exponents, on sparse rows.
import { Elimination } from "../arithmetic/elimination";
import { WideArithmetic } from "../arithmetic/wide-arithmetic";
import type { Balanced } from "../scaling/balance";
import { sumOf } from "../scaling/balanced";
import { beyondFirstOrder, type Estimated } from "../scaling/estimate";
import { Wide } from "../scaling/wide";
import type { Problem } from "./problem";

/** A product in plain JavaScript takes about as long as this many flops on the kernels. */
const FLOPS_PER_TERM = 100;
/** One noisy run lands closer than the round-off about once in some thousand times. */
const NOISE_SEEDS = [101, 102];
const UNLIMITED = Number.POSITIVE_INFINITY;

/**
 * This rung follows a chain from end to end, in any numbering, and so keeps digits that other orders lose.
 * Unless it `isNeeded`, it runs only where it is cheap, and is else undefined. The error is how
 * far noise moves the result, which is sharp for graded matrices too.
 */
export function widePfaffian(
  problem: Problem,
  balanced: Balanced,
  isNeeded: boolean,
  estimate: boolean | undefined,
): Estimated | undefined {
  const { sequence, terms } = problem.schedule(balanced.graph);
  const cheap = isNeeded ? UNLIMITED : problem.work / FLOPS_PER_TERM + 50 * problem.order;
  if (terms > cheap) return undefined;
  const clean = new WideArithmetic(balanced);
  const result = new Elimination(balanced.graph, clean).run(sequence, 4 * cheap);
  if (result.status === "too long") return undefined;
  if (result.status !== "done") return { value: new Wide(0), error: UNLIMITED };

  let error = estimate ? 0 : UNLIMITED;
  for (let k = 0; k < NOISE_SEEDS.length && error < 1; k++) {
    const noisy = new WideArithmetic(balanced, NOISE_SEEDS[k]);
    const { status } = new Elimination(balanced.graph, noisy).run(result.pairs, UNLIMITED, true);
    error = Math.max(
      error,
      status === "done" ? noisy.product.distanceTo(clean.product) : UNLIMITED,
    );
  }
  const value = clean.product.multiply(result.sign).shift(-sumOf(balanced.exponents));
  return { value, error: beyondFirstOrder(error) };
}
