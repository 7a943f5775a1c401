// Fronts in planes of digits.
import {
  type Balanced,
  FixedPoint,
  PlanesElimination,
  sumOf,
  type Wide,
} from "@ltlt/factor/internal";
import {
  type Block,
  copyOut,
  DIGIT_BITS,
  Planes,
  repeatable,
  withScratch,
} from "@ltlt/kernels/internal";
import type { Analysis } from "../analysis/analyse";
import { type Front, sourceOf } from "./assemble";
import { checkMemory } from "./memory";
import { type Arithmetic, type Panel, type Stop, traverse } from "./traverse";

/** The fields are those of `Factored`. A panel is a front's eliminated columns, as they are. */
export interface EliminatedInPlanes {
  readonly panels: readonly Panel[];
  readonly pfaffian: Wide;
  readonly exponents: Int32Array;
  readonly largest: number;
  readonly backward: number;
  readonly isSum: true;
}

/** Undefined if a column is zero. Entries that grow too large get room above them, by scaling all down. */
export function eliminateInPlanes(
  analysis: Analysis,
  scaled: Balanced,
  planes: number,
): EliminatedInPlanes | undefined {
  const { parts } = scaled.graph;
  for (let room = 0; room < DIGIT_BITS * (planes - 2); room = 2 * room + 20) {
    const exponents = scaled.exponents.map((d) => d - room / 2);
    const source = sourceOf({ graph: scaled.graph, exponents });
    checkMemory(analysis, source.dtype, planes, true);
    const request = { keepsFactors: true, mostFlops: Number.POSITIVE_INFINITY };
    const [{ elimination }, result] = repeatable(() => {
      const arithmetic = new InPlanes(planes);
      return [arithmetic, withScratch(() => traverse(analysis, source, arithmetic, request))];
    });
    if (result === "singular") return undefined;
    if (result === "failed") continue;
    // A product loses fewer than `planes` products of digits, in the plane after the last. A quotient loses as
    // much, times its pivot, and its reciprocal up to four times that.
    const entries = result.panels.reduce((sum, { P }) => sum + (P.rows * P.columns) / planes, 0);
    const products = (parts ** 2 * (result.flops + 5 * elimination.growth * entries)) / 4;
    return {
      panels: result.panels,
      pfaffian: elimination.product.value.multiply(result.sign).shift(-sumOf(exponents)),
      exponents,
      largest: 2 - room,
      backward: Math.log2(products * planes) - DIGIT_BITS * (planes - 2),
      isSum: true,
    };
  }
  return undefined;
}

class InPlanes extends FixedPoint implements Arithmetic {
  readonly borderRows = 0;
  readonly elimination = new PlanesElimination();

  eliminate(front: Front): Stop | undefined {
    const { elimination } = this;
    const F = new Planes(front.F, this.planes);
    const eliminated = withScratch(() => elimination.eliminate(F, front.places, front.complete));
    if (eliminated === undefined) return elimination.hasOverflowed ? "failed" : "singular";
    front.eliminated = eliminated;
    return undefined;
  }

  keep({ F }: Front, _done: number, P: Block): void {
    copyOut(F.part(0, 0, P.rows, P.columns), P);
  }
}
