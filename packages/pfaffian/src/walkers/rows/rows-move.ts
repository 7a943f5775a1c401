import type { Block } from "@ltlt/kernels/internal";
import { LtltError, type VectorInput } from "@ltlt/matrix";
import { add, im, isZero, largestPart, negate, re, show } from "@ltlt/matrix/internal";
import { Columns, Dot, putMinusUnit } from "../core/columns";
import { checkRatio, type Move } from "../core/move";
import { SmallSystem } from "../core/small-system";
import { checkIndex, notSkew } from "./read-row";
import type { MatrixState } from "./state";

/**
 * New rows a₁, a₂, …, which either replace old ones or are appended. Each has a column −M·a of Y,
 * after the column of M that it replaces, if any. The rows' crossings D are kept apart, and S has
 * M between old indices, aᵀ·m between an old one and a new one, and D + aᵀ·M·a′ between new ones.
 */
export class RowsMove implements Move {
  re = 1;
  im = 0;
  private readonly places: number[] = [];
  /** Y's columns for each row: 2 if it replaces one, and else 1. */
  private width = 2;
  /** The order before the move. */
  private order = 0;
  private Y!: Block;
  /** The new rows with zeros where they cross, and with their crossings. */
  private bare!: Block;
  private whole!: Block;
  private readonly room: Columns;
  private readonly system: SmallSystem;
  private readonly dot = new Dot();

  constructor(private readonly state: MatrixState) {
    this.room = new Columns(state.table.dtype);
    this.system = new SmallSystem(state.table.dtype);
  }

  replace(indices: ArrayLike<number>, rows: readonly VectorInput[]): this {
    for (let c = 0; c < indices.length; c++) {
      checkIndex(indices[c], this.state.table.order);
      for (let other = 0; other < c; other++) {
        if (indices[other] !== indices[c]) continue;
        throw new LtltError("SHAPE", `expected distinct indices, got ${indices[c]} twice`);
      }
    }
    return this.propose(indices, rows, 2);
  }

  append(rows: readonly VectorInput[]): this {
    const { order } = this.state.table;
    return this.propose([order, order + 1], rows, 1);
  }

  prepare(): number {
    // The ratio did not need the first product.
    if (this.places.length > 0) this.multiply(0);
    return this.system.invert();
  }

  change(): void {
    const { state, places, whole } = this;
    if (this.width === 1) {
      state.table.resize(whole.rows);
      if (state.places.length < whole.rows) {
        const known = state.places;
        state.places = new Int32Array(2 * whole.rows);
        state.places.set(known);
      }
      for (const place of places) state.places[place] = place;
    }
    for (let c = 0; c < places.length; c++) state.exchangeRow(places[c], whole.column(c));
  }

  undo(): void {
    const { state, places, whole } = this;
    for (let c = places.length - 1; c >= 0; c--) state.exchangeRow(places[c], whole.column(c));
    state.table.resize(this.order);
  }

  updateDerived(): void {
    const { places, Y, width } = this;
    const { table } = this.state;
    for (let c = 0; c < places.length; c++) {
      table.clear(places[c]);
      putMinusUnit(Y, places[c], width * c + width - 1);
    }
    this.system.addTo(table, Y);
  }

  private propose(indices: ArrayLike<number>, rows: readonly VectorInput[], width: number): this {
    const { state, places } = this;
    const k = indices.length;
    this.order = state.table.order;
    this.width = width;
    const length = width === 1 ? this.order + k : this.order;
    const all = this.room.take(length, (width + 2) * k);
    this.Y = all.part(0, 0, length, width * k);
    this.whole = all.part(0, width * k, length, k);
    this.bare = all.part(0, (width + 1) * k, this.order, k);
    places.length = k;
    for (let c = 0; c < k; c++) {
      places[c] = state.placeOf(indices[c]);
      state.readRow(rows[c], indices[c], this.whole.column(c));
    }
    this.checkCrossings(indices, rows);
    const { parts } = state.table;
    const [from, to] = [this.whole.offset * parts, this.bare.offset * parts];
    all.store.data.copyWithin(to, from, to);
    for (let c = 0; c < k && width === 2; c++)
      for (const place of places) this.bare.set(place, c, 0);

    this.fillSystem();
    this.re = this.system.re;
    this.im = this.system.im;
    if (!Number.isFinite(this.re + this.im)) this.largestIn(indices, rows);
    checkRatio(this.re, this.im);
    return this;
  }

  private fillSystem(): void {
    const { places, width, Y, bare, system, dot } = this;
    const { table } = this.state;
    system.reset(Y.columns);
    for (let c = 0; c < places.length; c++) {
      const [old, fresh] = [width * c, width * c + width - 1];
      if (c > 0) this.multiply(c);
      if (width === 2) table.column(places[c], Y.column(old));
      for (let b = 0; b < places.length && width === 2; b++) {
        dot.of(bare, b, Y, old);
        system.set(old, 2 * b + 1, dot.re, dot.im, dot.magnitude);
        if (b < c) system.set(2 * b, old, re(Y.get(places[b], old)), im(Y.get(places[b], old)));
      }
      for (let b = 0; b < c; b++) {
        const crossing = this.whole.get(places[c], b);
        dot.of(bare, b, Y, fresh);
        system.set(
          width * b + width - 1,
          fresh,
          re(crossing) - dot.re,
          im(crossing) - dot.im,
          largestPart(crossing) + dot.magnitude,
        );
      }
    }
    system.evaluate();
  }

  private multiply(c: number): void {
    const { bare, width } = this;
    const y = this.Y.part(0, width * c + width - 1, this.order, 1);
    if (this.order > 0) this.state.table.times(-1, bare.column(c), y);
  }

  /** Where two rows cross, the earlier one counts. */
  private checkCrossings(indices: ArrayLike<number>, rows: readonly VectorInput[]): void {
    const { places, whole } = this;
    for (let c = 0; c < places.length; c++) {
      for (let b = 0; b <= c; b++) {
        const [entry, mirror] = [whole.get(places[b], c), whole.get(places[c], b)];
        const sum = add(entry, mirror);
        if (
          !isZero(sum) &&
          largestPart(sum) > this.state.tolerance * this.largestIn(indices, rows)
        ) {
          const [i, j] = [indices[c], indices[b]];
          throw notSkew(i, j, `(${i}, ${j}) is ${show(entry)} and (${j}, ${i}) is ${show(mirror)}`);
        }
        whole.set(places[b], c, b === c ? 0 : negate(mirror));
      }
    }
  }

  private largestIn(indices: ArrayLike<number>, rows: readonly VectorInput[]): number {
    return Math.max(
      ...rows.map((row, c) => this.state.largestIn(row, indices[c], this.whole.rows)),
    );
  }
}
