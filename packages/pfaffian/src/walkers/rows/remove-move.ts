import { symmetricSwap } from "@ltlt/kernels/internal";
import { LtltError } from "@ltlt/matrix";
import { Columns } from "../core/columns";
import type { Move } from "../core/move";
import { SmallSystem } from "../core/small-system";
import { checkIndex } from "./read-row";
import type { MatrixState } from "./state";

/**
 * Without p < q the ratio is (−1)^(p+q)·M[p, q]; Y is those columns of M, and S their crossing. The
 * two are swapped to the table's last places, which are then dropped.
 */
export class RemoveMove implements Move {
  re = 1;
  im = 0;
  private p = 0;
  private q = 0;
  /** The order before the move, and the places that were swapped with its last and its last but one. */
  private order = 0;
  private readonly swapped = [0, 0];
  private readonly room: Columns;
  private readonly system: SmallSystem;

  constructor(private readonly state: MatrixState) {
    this.room = new Columns(state.table.dtype);
    this.system = new SmallSystem(state.table.dtype);
  }

  propose(first: number, second: number): this {
    const { table, places } = this.state;
    checkIndex(first, table.order);
    checkIndex(second, table.order);
    if (first === second)
      throw new LtltError("SHAPE", `expected two distinct indices, got ${first} twice`);
    this.p = Math.min(first, second);
    this.q = Math.max(first, second);
    this.order = table.order;
    table.read(places[this.p], places[this.q]);
    const sign = (first + second) % 2 === 0 ? 1 : -1;
    this.re = sign * table.re;
    this.im = sign * table.im;
    this.system.reset(2);
    this.system.set(0, 1, table.re, table.im);
    return this;
  }

  prepare(): number {
    return this.system.invert();
  }

  change(): void {
    const { state, p, q, order, swapped } = this;
    const { places } = state;
    for (let k = 0; k < 2; k++) {
      swapped[k] = places[k === 0 ? q : p];
      this.swapGiven(k);
    }
    places.copyWithin(q, q + 1, order);
    places.copyWithin(p, p + 1, order);
    state.isInOrder &&= p === order - 2;
    state.table.resize(order - 2);
  }

  undo(): void {
    const { state, p, q, order } = this;
    const { places } = state;
    state.table.resize(order);
    places.copyWithin(p + 1, p, order - 1)[p] = order - 2;
    places.copyWithin(q + 1, q, order - 1)[q] = order - 1;
    this.swapGiven(1);
    this.swapGiven(0);
  }

  updateDerived(): void {
    const { order, swapped } = this;
    const { table } = this.state;
    const Y = this.room.take(order, 2);
    table.resize(order);
    for (let k = 0; k < 2; k++)
      if (swapped[k] < order - 1 - k) table.swap(swapped[k], order - 1 - k);
    for (let k = 0; k < 2; k++) table.column(order - 2 + k, Y.column(k));
    table.resize(order - 2);
    if (order > 2) this.system.addTo(table, Y.part(0, 0, order - 2, 2));
  }

  private swapGiven(k: number): void {
    const { table, places } = this.state;
    const [a, b] = [this.swapped[k], this.order - 1 - k];
    if (a === b) return;
    symmetricSwap(table.given, a, b);
    const [i, j] = [places.indexOf(a), places.indexOf(b)];
    places[i] = b;
    places[j] = a;
  }
}
