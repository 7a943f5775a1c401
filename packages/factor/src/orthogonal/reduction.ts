import { applyPairs, type Block, reflectPanel, scratch } from "@ltlt/kernels/internal";
import type { Gauge } from "../scaling/estimate";

/** What is left from this order down is one call, as the kernel then applies the pairs best itself. */
const SMALL_ORDER = 128;

/** Each reflector passes over the pairs before it, and each panel over the whole matrix. */
function pairsInPanel(order: number): number {
  return order <= SMALL_ORDER ? 4 : order <= 300 ? 8 : 16;
}

/**
 * Reflects every `step`-th column of X onto its first entry, inside `withScratch`; see `reflectPanel`.
 * The Pfaffian needs only every second one. Returns a row for each: its τ, and its β, which is zero
 * if it needed no reflector. Q is the product of the I − β·v·vᴴ, each v being left in its column of X.
 */
export function reflectColumns(X: Block, step: 1 | 2, gauge?: Gauge): Block {
  const { dtype, rows: n } = X;
  const results = scratch(dtype, Math.ceil(Math.max(0, n - 1) / step), 2);
  const pairs = scratch(dtype, n, 2 * pairsInPanel(n) + 2);
  const { border, figures } = gauge ?? { border: pairs.part(0, 0, n, 0), figures: pairs };
  for (let done = 0, count = 0; done < results.rows; done += count) {
    const first = done * step;
    const size = n - first;
    const width = pairsInPanel(size);
    count = size <= SMALL_ORDER ? results.rows - done : width;
    const next = Math.min(n, first + count * step);
    const rest = n - next;
    reflectPanel(
      X.part(first, first, size, size),
      pairs.part(first, 0, size, 2 * width + 2),
      results.part(done, 0, count, 2),
      border.part(first, 0, size, border.columns),
      figures,
      step,
    );
    if (rest > 1) applyPairs(X.part(next, next, rest, rest), pairs.part(next, 0, rest, 2 * count));
  }
  return results;
}
