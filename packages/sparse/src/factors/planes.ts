import {
  addCorners,
  extendInverse,
  FixedPoint,
  substituteBackwards,
  substituteForwards,
} from "@ltlt/factor/internal";
import { Block, DIGIT_BITS, Planes, scratch } from "@ltlt/kernels/internal";
import type { Dtype } from "@ltlt/matrix";
import type { Substitution } from "./factors";

/** Solutions in fixed point. Right sides are scaled down to 2^unit, so that their solutions fit. */
export class InPlanes extends FixedPoint implements Substitution {
  /** Set once a solution has not fitted. */
  hasOverflowed = false;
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
    this.note(substituteForwards(new Planes(P, this.panelPlanes), this.asRows(Y)));
  }

  backwards(P: Block, Y: Block): void {
    this.note(substituteBackwards(new Planes(P, this.panelPlanes), this.asRows(Y)));
  }

  addProducts(P: Block, Y: Block, G: Block): void {
    const pairs = this.asRows(Y.part(0, 0, (P.columns / this.panelPlanes) | 0, Y.columns));
    addCorners(pairs, new Planes(G, this.products.planes));
  }

  invert(P: Block, M: Block): void {
    const point = -this.unit / DIGIT_BITS;
    this.note(extendInverse(new Planes(P, this.panelPlanes), new Planes(M, this.planes), point));
  }

  private note(fits: boolean): void {
    if (!fits) this.hasOverflowed = true;
  }

  /** The same memory, with a row for each solution. */
  private asRows({ store, offset, rows, columns }: Block): Planes {
    const count = (columns / this.planes) | 0;
    return new Planes(new Block(store, offset, count, rows * this.planes, 1, count), this.planes);
  }
}
