import type { Block } from "@ltlt/kernels/internal";
import { isZero, multiply } from "@ltlt/matrix/internal";
import type { Gauge } from "../scaling/estimate";
import { reflectColumns } from "./reduction";

/** Pf(X) = det Q · ∏ −τ[2k], and each reflector has determinant −1. */
export function reflectPairs(X: Block, gauge: Gauge): void {
  const results = reflectColumns(X, 2, gauge);
  for (let k = 0; k < results.rows; k++) {
    gauge.factors.set(k, 0, multiply(results.get(k, 0), isZero(results.get(k, 1)) ? -1 : 1));
  }
}
