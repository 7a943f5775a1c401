// Fronts in planes of digits.
import {
  type Balanced,
  type Factored,
  FixedPoint,
  MOST_PLANES,
  PlanesBorder,
  PlanesElimination,
  type Stopped,
  sumOf,
} from "@ltlt/factor/internal";
import {
  type Block,
  copyOut,
  DIGIT_BITS,
  Planes,
  repeatable,
  withScratch,
} from "@ltlt/kernels/internal";
import { TRAITS } from "@ltlt/matrix/internal";
import type { Analysis } from "../analysis/analyse";
import { flopsOf } from "../analysis/tree";
import { type Front, type Source, sourceOf } from "./assemble";
import { checkMemory } from "./memory";
import { type Arithmetic, type Panel, type Stop, traverse } from "./traverse";

/** A panel is a front's eliminated columns, as they are. */
export interface EliminatedInPlanes extends Factored {
  readonly panels: readonly Panel[];
}

/**
 * Unless it `keepsFactors`, a border measures the inverse; else `longestRow` is left to a solve. Entries that grow
 * too large get room above them, by scaling all down.
 */
export function eliminateInPlanes(
  analysis: Analysis,
  scaled: Balanced,
  planes: number,
  keepsFactors: boolean,
): EliminatedInPlanes | Stopped {
  const { order } = scaled.graph;
  for (let room = 0; room < DIGIT_BITS * (planes - 2); room = 2 * room + 20) {
    const exponents = scaled.exponents.map((d) => d - room / 2);
    const source = sourceOf({ graph: scaled.graph, exponents });
    checkMemory(analysis, source.dtype, planes, keepsFactors);
    const request = { keepsFactors, mostFlops: Number.POSITIVE_INFINITY };
    const [arithmetic, result] = repeatable(() =>
      withScratch(() => {
        const own = new InPlanes(source, planes, !keepsFactors);
        return [own, traverse(analysis, source, own, request)] as const;
      }),
    );
    if (result === "failed") continue;
    if (result === "singular") return analysis.isSweep ? { reach: arithmetic.done / order } : {};
    return {
      order,
      panels: result.panels,
      pfaffian: arithmetic.elimination.product.value.multiply(result.sign).shift(-sumOf(exponents)),
      exponents,
      largest: 2 - room,
      backward: arithmetic.backward,
      isSum: true,
      longestRow: arithmetic.norm,
    };
  }
  return {};
}

class InPlanes extends FixedPoint implements Arithmetic {
  readonly borderRows = 0;
  readonly elimination = new PlanesElimination();
  /** The border's bound on the inverse so far. */
  norm = Number.POSITIVE_INFINITY;
  /** The indices of the fronts so far, with those of one that stops. */
  done = 0;
  private flops = 0;
  private entries = 0;
  private readonly parts: number;
  private readonly border: PlanesBorder | undefined;

  constructor({ dtype, order }: Source, planes: number, hasBorder: boolean) {
    super(planes);
    this.parts = TRAITS[dtype].parts;
    this.border = hasBorder ? new PlanesBorder(dtype, order, planes) : undefined;
  }

  /**
   * A product loses fewer than `planes` products of digits, in the plane after the last. A quotient loses as
   * much, times its pivot, and its reciprocal up to four times that.
   */
  get backward(): number {
    const { parts, planes, flops, entries, elimination } = this;
    const products = (parts ** 2 * (flops + 5 * elimination.growth * entries)) / 4;
    return Math.log2(products * planes) - DIGIT_BITS * (planes - 2);
  }

  eliminate(front: Front, done: number): Stop | undefined {
    const { elimination, border, planes } = this;
    const { places, complete } = front;
    const F = new Planes(front.F, planes);
    this.done = done + complete;
    const eliminated = withScratch(() => elimination.eliminate(F, places, complete));
    if (eliminated === undefined) return elimination.hasOverflowed ? "failed" : "singular";
    front.eliminated = eliminated;
    this.flops += flopsOf(complete, places.length - complete);
    this.entries += places.length * eliminated;
    if (border === undefined || eliminated === 0) return undefined;
    if (!border.pass(F.part(0, 0, F.rows, eliminated), places)) return "singular";
    this.norm = border.norm;
    // Once a part has no digit left, the whole seldom has, and more planes are the cheaper way to find out.
    return this.norm + this.backward > 0 && planes < MOST_PLANES ? "singular" : undefined;
  }

  keep({ F }: Front, _done: number, P: Block): void {
    copyOut(F.part(0, 0, P.rows, P.columns), P);
  }
}
