// Each method destroys the skew matrix in X's strict lower triangle, of even order, and returns
// n/2 numbers whose product is its Pfaffian. Those after a zero or non-finite one mean nothing.
import { reflectColumns } from "@ltlt/factor/internal";
import { applyPairs, type Block, pairPanel, scratch } from "@ltlt/kernels/internal";
import { multiply } from "@ltlt/matrix/internal";

/** How a Pfaffian is computed. */
export type Method = "parlett-reid" | "householder";

/** The columns in a panel, for a trailing matrix of this order. */
function panelWidth(order: number): number {
  if (order <= 64) return order;
  return order < 400 ? 32 : order < 1000 ? 48 : order < 3000 ? 64 : 96;
}

/**
 * The Pfaffian-only loop, blocked. It needs neither L nor the odd τ, so each pair of columns costs
 * one pivot and one rank-2 term, and finished columns are never swapped.
 */
function parlettReid(X: Block): Block {
  const n = X.rows;
  const factors = scratch(X.dtype, n / 2);
  for (let first = 0, width = 0; first < n; first += width) {
    width = panelWidth(n - first);
    const hasStopped = pairPanel(
      X.part(first, first, n - first, n - first),
      factors.part(first / 2, 0, width / 2, 1),
    );
    // The panel has updated the column that follows it.
    const [next, rest] = [first + width + 1, n - first - width - 1];
    if (hasStopped || rest < 2) break;
    applyPairs(X.part(next, next, rest, rest), X.part(next, first, rest, width));
  }
  return factors;
}

/** Pf(X) = det Q · ∏ −τ[2k], and each reflector has determinant −1. */
function householder(X: Block): Block {
  const { tau, betas } = reflectColumns(X, 2);
  const factors = scratch(X.dtype, X.rows / 2);
  for (let k = 0; k < factors.rows; k++) {
    factors.set(k, 0, multiply(tau.get(2 * k), betas[2 * k] === 0 ? -1 : 1));
  }
  return factors;
}

export const METHODS: Readonly<Record<Method, (X: Block) => Block>> = {
  "parlett-reid": parlettReid,
  householder,
};
