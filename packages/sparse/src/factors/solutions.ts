import { type Block, scale } from "@ltlt/kernels/internal";
import type { Storage } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import type { Factors } from "./factors";

/** Some right sides of the scaled matrix, which become solutions in place, inside `withScratch`. */
export class Solutions {
  /** From one digit of a number to the next. */
  readonly step: number;
  /** From one place to the next. */
  readonly down: number;
  private readonly Y: Block;
  private readonly local: Block;
  private readonly parts: number;

  /** They start as zeros. */
  constructor(
    private readonly factors: Factors,
    count: number,
  ) {
    const { analysis, panels, dtype, substitution } = factors;
    const largest = panels.reduce((most, { places }) => Math.max(most, places.length), 0);
    this.Y = substitution.allocate(dtype, analysis.sequence.length, count);
    this.local = substitution.allocate(dtype, largest, count);
    this.parts = TRAITS[dtype].parts;
    this.step = count * this.Y.columnStride * this.parts;
    this.down = this.Y.rowStride * this.parts;
    scale(this.Y, 0);
  }

  get data(): Storage {
    return this.Y.store.data;
  }

  /** Where solution c starts in `data`. */
  startOf(c: number): number {
    return this.Y.position(0, c) * this.parts;
  }

  /** Where its index i lies. */
  at(i: number, c: number): number {
    return this.startOf(c) + this.factors.analysis.places[i] * this.down;
  }

  /** log₂ of that element's larger part. */
  logSize(i: number, c: number): number {
    const { substitution } = this.factors;
    const size = substitution.logSize(this.data, this.at(i, c), this.step);
    if (this.parts === 1) return size;
    return Math.max(size, substitution.logSize(this.data, this.at(i, c) + 1, this.step));
  }

  solve(): void {
    const { panels, substitution } = this.factors;
    for (const { places, P } of panels) {
      if (P.columns === 0) continue;
      substitution.forwards(P, this.gather(places));
      this.move(places, places.length, false);
    }
    for (let f = panels.length - 1; f >= 0; f--) {
      const { places, P } = panels[f];
      if (P.columns === 0) continue;
      substitution.backwards(P, this.gather(places));
      this.move(places, (P.columns / substitution.panelPlanes) | 0, false);
    }
  }

  /** Copies the rows of these places into `local`. */
  private gather(places: Int32Array): Block {
    this.move(places, places.length, true);
    return this.local.part(0, 0, places.length, this.local.columns);
  }

  /** Copies the rows of the first places between Y and `local`, along whichever way is contiguous. */
  private move(places: Int32Array, count: number, gathers: boolean): void {
    const { Y, local, parts, data: all } = this;
    const some = local.store.data;
    const [{ down }, length] = [this, Y.columns * parts];
    if (Y.rowStride > 1) {
      for (let k = 0, b = local.offset * parts; k < count; k++, b += down) {
        const a = Y.offset * parts + places[k] * down;
        if (gathers) for (let m = 0; m < length; m++) some[b + m] = all[a + m];
        else for (let m = 0; m < length; m++) all[a + m] = some[b + m];
      }
      return;
    }
    for (let c = 0; c < Y.columns; c++) {
      for (let part = 0; part < parts; part++) {
        const a = Y.position(0, c) * parts + part;
        const b = local.position(0, c) * parts + part;
        if (gathers)
          for (let k = 0; k < count; k++) some[b + k * parts] = all[a + places[k] * parts];
        else for (let k = 0; k < count; k++) all[a + places[k] * parts] = some[b + k * parts];
      }
    }
  }
}
