import type { Dtype } from "@ltlt/matrix";
import type { Analysis } from "../analysis/analyse";
import type { Panel } from "../fronts/eliminate";

/** 2^d·A·2^d = Pᵀ L D Lᵀ P, where d is zero if there are no `exponents`. */
export interface Factors {
  readonly analysis: Analysis;
  readonly panels: readonly Panel[];
  readonly dtype: Dtype;
  readonly exponents?: Int32Array;
}
