import { type Block, loadSkew, scratch } from "@ltlt/kernels/internal";
import type { Matrix } from "@ltlt/matrix";
import { multiply } from "@ltlt/matrix/internal";
import { invert } from "../factors/inverse";
import { factorsIn } from "../factors/packed";
import { Workspace } from "../flame/workspace";
import { planOf } from "./options";
import { factor } from "./run";

/**
 * M := X⁻¹, for the skew matrix in X's strict lower triangle, inside `withScratch`. Returns n/2
 * numbers whose product is Pf(X) = det P·∏ −τ[2k], and X's largest real or imaginary part.
 */
export function invertSkew(X: Matrix, M: Block): { factors: Block; largest: number } {
  const loaded = loadSkew(X, { triangle: "lower" });
  const f = new Workspace(loaded.X, true);
  factor(f, planOf({}, X.rows));
  invert(factorsIn(f, f.X), M);
  const factors = scratch(X.dtype, X.rows / 2);
  for (let j = 0; j < X.rows; j += 2) {
    const isOneSwapped = (f.swaps[j] === j) !== (f.swaps[j + 1] === j + 1);
    factors.set(j / 2, 0, multiply(f.tau.get(j), isOneSwapped ? 1 : -1));
  }
  return { factors, largest: loaded.largest };
}
