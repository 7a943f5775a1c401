import { applyPairs, type Block, reflectPanel, scratch } from "@ltlt/kernels/internal";
import type { Gauge } from "../scaling/estimate";

/** Each reflector passes over the pairs before it, and each panel over the whole matrix. */
function pairsInPanel(order: number): number {
  return order <= 128 ? 4 : order <= 300 ? 8 : 16;
}

/**
 * Reflects every `step`-th column of X onto its first entry, inside `withScratch`; see `reflectPanel`.
 * The Pfaffian needs only every second one. Returns a row for each: its τ, and its β, which is zero
 * if it needed no reflector. Q is the product of the I − β·v·vᴴ, each v being left in its column of X.
 */
export function reflectColumns(X: Block, step: 1 | 2, gauge?: Gauge): Block {
  const { dtype, rows: n } = X;
  const width = pairsInPanel(n);
  const results = scratch(dtype, Math.ceil(Math.max(0, n - 1) / step), 2);
  const pairs = scratch(dtype, n, 2 * width + 2);
  const { border, figures } = gauge ?? { border: pairs.part(0, 0, n, 0), figures: pairs };
  for (let done = 0; done < results.rows; done += width) {
    const count = Math.min(width, results.rows - done);
    const [first, next] = [done * step, Math.min(n, (done + count) * step)];
    const [size, rest] = [n - first, n - next];
    reflectPanel(
      X.part(first, first, size, size),
      pairs.part(first, 0, size, pairs.columns),
      results.part(done, 0, count, 2),
      border.part(first, 0, size, border.columns),
      figures,
      step,
    );
    if (rest > 1) applyPairs(X.part(next, next, rest, rest), pairs.part(next, 0, rest, 2 * count));
  }
  return results;
}
