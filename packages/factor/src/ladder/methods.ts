// Each method destroys the skew matrix in X's strict lower triangle, of even order, and returns
// n/2 numbers whose product is its Pfaffian. Those after a zero or non-finite one mean nothing.

import { type Block, scratch } from "@ltlt/kernels/internal";
import { multiply } from "@ltlt/matrix/internal";
import { reflectColumns } from "../orthogonal/reduction";
import { parlettReid } from "../pairs/blocked";

/** Pf(X) = det Q · ∏ −τ[2k], and each reflector has determinant −1. */
function householder(X: Block): Block {
  const { tau, betas } = reflectColumns(X, 2);
  const factors = scratch(X.dtype, X.rows / 2);
  for (let k = 0; k < factors.rows; k++) {
    factors.set(k, 0, multiply(tau.get(2 * k), betas[2 * k] === 0 ? -1 : 1));
  }
  return factors;
}

export const METHODS = {
  "parlett-reid": parlettReid,
  householder,
};
