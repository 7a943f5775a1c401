import { Elimination } from "../arithmetic/elimination";
import type { Schedule } from "../arithmetic/sequence";
import { WideArithmetic } from "../arithmetic/wide-arithmetic";
import type { Balanced } from "../scaling/balance";
import { beyondFirstOrder, type Estimated } from "../scaling/estimate";
import { Wide } from "../scaling/wide";

/** One noisy run lands closer than the round-off about once in some thousand times. */
const NOISE_SEEDS = [101, 102];

/**
 * The balanced matrix's Pfaffian, in numbers that cannot leave their range; undefined if it takes
 * more than `maxTerms`. The error is how far noise moves it, which is sharp for graded matrices too.
 */
export function widePfaffian(
  balanced: Balanced,
  { sequence }: Schedule,
  maxTerms: number,
  estimates: boolean,
): Estimated | undefined {
  const unknown = Number.POSITIVE_INFINITY;
  const clean = new WideArithmetic(balanced);
  const result = new Elimination(balanced.graph, clean).run(sequence, maxTerms);
  if (result.status === "too long") return undefined;
  if (result.status !== "done") return { value: new Wide(0), error: unknown };

  let error = estimates ? 0 : unknown;
  for (let k = 0; k < NOISE_SEEDS.length && error < 1; k++) {
    const noisy = new WideArithmetic(balanced, NOISE_SEEDS[k]);
    const { status } = new Elimination(balanced.graph, noisy).run(result.pairs, unknown, true);
    error = status === "done" ? Math.max(error, noisy.product.distanceTo(clean.product)) : unknown;
  }
  return { value: clean.product.multiply(result.sign), error: beyondFirstOrder(error) };
}
