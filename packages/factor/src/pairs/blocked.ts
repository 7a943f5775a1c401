import { applyPairs, type Block, pairPanel } from "@ltlt/kernels/internal";
import type { Gauge } from "../scaling/estimate";

/** The columns in a panel, for a trailing matrix of this order. */
function panelWidth(order: number): number {
  if (order <= 64) return order;
  return order < 400 ? 32 : order < 3000 ? 48 : order < 6000 ? 64 : 96;
}

/** About how often a blocked elimination rounds one entry: once for each panel. */
export function roundingsAt(order: number): number {
  return order / 32;
}

/**
 * The Pfaffian-only loop, blocked. It needs neither L nor the odd τ, so each pair of columns costs
 * one pivot and one rank-2 term, and finished columns are never swapped.
 */
export function parlettReid(X: Block, { factors, border, figures, largest }: Gauge): void {
  const n = X.rows;
  for (let first = 0, width = 0; first < n; first += width) {
    width = panelWidth(n - first);
    const hasStopped = pairPanel(
      X.part(first, first, n - first, n - first),
      factors.part(first / 2, 0, width / 2, 1),
      border.part(first, 0, n - first, border.columns),
      figures,
      largest,
    );
    // The panel has updated the column that follows it.
    const [next, rest] = [first + width + 1, n - first - width - 1];
    if (hasStopped || rest < 2) break;
    applyPairs(X.part(next, next, rest, rest), X.part(next, first, rest, width));
  }
}
