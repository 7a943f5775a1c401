import {
  addCorners,
  extendInverse,
  FixedPoint,
  substituteBackwards,
  substituteForwards,
} from "@ltlt/factor/internal";
import { Block, DIGIT_BITS, Planes, scratch } from "@ltlt/kernels/internal";
import { type Dtype, LtltError } from "@ltlt/matrix";
import type { Substitution } from "./factors";

/** Solutions in fixed point. Right sides are scaled down to 2^unit, so that their solutions fit; else it throws `NOT_FINITE`. */
export class InPlanes extends FixedPoint implements Substitution {
  readonly products: FixedPoint;

  constructor(
    planes: number,
    readonly panelPlanes: number,
    readonly unit: number,
  ) {
    super(planes);
    this.products = new FixedPoint(planes + Math.ceil(-unit / DIGIT_BITS));
  }

  allocate(dtype: Dtype, places: number, count: number): Block {
    const width = count * this.planes;
    const { store, offset } = scratch(dtype, places * width);
    return new Block(store, offset, places, width, width, 1);
  }

  forwards(P: Block, Y: Block): void {
    checkFit(substituteForwards(new Planes(P, this.panelPlanes), this.asRows(Y)));
  }

  backwards(P: Block, Y: Block): void {
    checkFit(substituteBackwards(new Planes(P, this.panelPlanes), this.asRows(Y)));
  }

  addProducts(P: Block, Y: Block, G: Block): void {
    const pairs = this.asRows(Y.part(0, 0, (P.columns / this.panelPlanes) | 0, Y.columns));
    addCorners(pairs, new Planes(G, this.products.planes));
  }

  invert(P: Block, M: Block): void {
    const point = -this.unit / DIGIT_BITS;
    checkFit(extendInverse(new Planes(P, this.panelPlanes), new Planes(M, this.planes), point));
  }

  /** The same memory, with a row for each solution. */
  private asRows({ store, offset, rows, columns }: Block): Planes {
    const count = (columns / this.planes) | 0;
    return new Planes(new Block(store, offset, count, rows * this.planes, 1, count), this.planes);
  }
}

function checkFit(fits: boolean): void {
  if (!fits) throw new LtltError("NOT_FINITE", "a solution has outgrown its fixed point");
}
