import { type Block, longestColumn, withScratch } from "@ltlt/kernels/internal";
import { TRAITS } from "@ltlt/matrix/internal";
import { permutedInverse } from "../factors/inverse";
import { factorsIn, unpermute } from "../factors/packed";
import { Workspace } from "../flame/workspace";
import { Wide } from "../scaling/wide";
import { planOf } from "./options";
import { factor } from "./run";

/** What an inversion finds out on its way. */
interface Inversion {
  readonly pfaffian: Wide;
  /** The size of T. */
  readonly growth: number;
  /** The largest length of a row of the inverse. */
  readonly longestRow: number;
}

/**
 * M := X⁻¹, for the skew matrix of even order in X's strict lower triangle, which is destroyed. Undefined
 * if a pivot is zero or something overflows.
 */
export function invertInPlace(X: Block, M: Block): Inversion | undefined {
  return withScratch(() => {
    const f = new Workspace(X, true);
    factor(f, planOf({}, X.rows));
    // Pf(X) = det P·∏ −τ[2k]
    const { parts } = TRAITS[X.dtype];
    const pfaffian = new Wide();
    const [{ data }, first] = [f.tau.store, f.tau.offset * parts];
    const growth = pfaffian.setToProduct(data, first, 2 * parts, f.order / 2, parts === 2);
    if (pfaffian.isZero || !Number.isFinite(growth)) return undefined;
    let flips = f.order / 2;
    for (let j = 0; j < f.order; j++) flips += +(f.swaps[j] !== j);
    const factors = factorsIn(f, X);
    const inverse = permutedInverse(factors);
    if (!unpermute(inverse, factors.permutation, M)) return undefined;
    pfaffian.multiply(flips % 2 === 0 ? 1 : -1);
    return { pfaffian, growth, longestRow: longestColumn(inverse) };
  });
}
