import type { Format } from "@ltlt/factor/internal";
import type { Block } from "@ltlt/kernels/internal";
import type { Dtype } from "@ltlt/matrix";
import type { Analysis } from "../analysis/analyse";
import type { Panel } from "../fronts/traverse";

/** 2^d·A·2^d = Pᵀ L D Lᵀ P, where d is zero if there are no `exponents`. */
export interface Factors {
  readonly analysis: Analysis;
  readonly panels: readonly Panel[];
  readonly dtype: Dtype;
  readonly exponents?: Int32Array;
  readonly substitution: Substitution;
}

/**
 * How one kind of number solves with a front's panel P. Y has a row for each place, and plane p of its solution c
 * in column p·count + c.
 */
export interface Substitution extends Format {
  /** The columns of a panel for each pivot. */
  readonly panelPlanes: number;
  /** In fixed point, log₂ of the size that a right side must have. */
  readonly unit?: number;
  /** Of products of two solutions. */
  readonly products: Format;
  /** A Y of garbage, inside `withScratch`. */
  allocate(dtype: Dtype, places: number, count: number): Block;
  forwards(P: Block, Y: Block): void;
  backwards(P: Block, Y: Block): void;
  /** After `forwards`: adds the panel's share of Bᵀ·A⁻¹·B to G's strict lower triangle, which is laid out like a front. */
  addProducts(P: Block, Y: Block, G: Block): void;
  /** Extends the inverse in M's trailing strict lower triangle to the panel's columns. M is laid out like a front. */
  invert(P: Block, M: Block): void;
}
