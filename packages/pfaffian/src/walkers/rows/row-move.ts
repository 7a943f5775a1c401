import { type Block, copy } from "@ltlt/kernels/internal";
import type { VectorInput } from "@ltlt/matrix";
import { add, divide, im, isZero, largestPart, re, show } from "@ltlt/matrix/internal";
import { Columns, Dot } from "../core/columns";
import { checkRatio, type Move } from "../core/move";
import { checkIndex, notSkew } from "./read-row";
import type { MatrixState } from "./state";

/**
 * Row i becomes a, and column i becomes −a. With m = M[:, i] the ratio is ρ = aᵀ·m, and the inverse
 * gains m·xᵀ − x·mᵀ, where x = (M·a + eᵢ)/ρ.
 */
export class RowMove implements Move {
  re = 1;
  im = 0;
  private place = 0;
  /** The columns m, a and ρ; and then a once more, to be exchanged for the old row. */
  private vectors!: Block;
  private readonly room: Columns;
  private readonly dot = new Dot();

  constructor(private readonly state: MatrixState) {
    this.room = new Columns(state.table.dtype);
  }

  propose(i: number, row: VectorInput): this {
    const { state } = this;
    const n = state.table.order;
    checkIndex(i, n);
    const vectors = this.room.take(n, 3);
    const [a, place] = [vectors.column(1), state.places[i]];
    state.readRow(row, i, a);
    const diagonal = a.get(place);
    if (!isZero(diagonal) && largestPart(diagonal) > state.tolerance * state.largestIn(row, i, n)) {
      throw notSkew(
        i,
        i,
        `entry ${i} of row ${i} is on the diagonal and must be 0, got ${show(diagonal)}`,
      );
    }
    a.set(place, 0, 0);
    state.table.column(place, vectors);
    const ratio = vectors.get(0, 2);
    this.re = re(ratio);
    this.im = im(ratio);
    // An entry that is not finite shows in the ratio, even times zero.
    if (!Number.isFinite(this.re + this.im)) state.largestIn(row, i, n);
    checkRatio(this.re, this.im);
    this.place = place;
    this.vectors = vectors;
    return this;
  }

  prepare(): number {
    const { vectors } = this;
    return this.dot.of(vectors, 0, vectors, 1).magnitude / (Math.abs(this.re) + Math.abs(this.im));
  }

  change(): void {
    const { vectors } = this;
    const { parts } = this.state.table;
    const [a, spare] = [vectors.position(0, 1) * parts, vectors.position(0, 2) * parts];
    vectors.store.data.copyWithin(spare, a, a + vectors.rows * parts);
    this.undo();
  }

  undo(): void {
    this.state.exchangeRow(this.place, this.vectors.column(2));
  }

  updateDerived(): void {
    const { place, vectors } = this;
    const { table } = this.state;
    const pair = table.nextPair();
    const x = pair.column(1);
    const reciprocal = divide(1, table.parts === 1 ? this.re : { re: this.re, im: this.im });
    table.times(reciprocal, vectors.column(1), x);
    x.set(place, 0, add(x.get(place), reciprocal));
    copy(vectors.column(0), pair.column(0));
    table.push();
  }
}
