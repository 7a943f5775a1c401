import type { Block } from "@ltlt/kernels/internal";
import { im, re } from "@ltlt/matrix/internal";
import { invert } from "../factors/inverse";
import { factorsIn } from "../factors/packed";
import { Workspace } from "../flame/workspace";
import { Wide } from "../scaling/wide";
import { planOf } from "./options";
import { factor } from "./run";

/** M := X⁻¹, for the skew matrix in X's strict lower triangle, which is destroyed. Returns Pf(X). */
export function invertInPlace(X: Block, M: Block): Wide {
  const f = new Workspace(X, true);
  factor(f, planOf({}, X.rows));
  invert(factorsIn(f, X), M);
  return pfaffianOfFactors(f);
}

/** Pf(X) = det P·∏ −τ[2k] */
export function pfaffianOfFactors(f: Workspace): Wide {
  const product = new Wide();
  for (let j = 0; j < f.order; j += 2) {
    const sign = (f.swaps[j] === j) !== (f.swaps[j + 1] === j + 1) ? 1 : -1;
    product.multiply(sign * re(f.tau.get(j)), sign * im(f.tau.get(j)));
  }
  return product;
}
