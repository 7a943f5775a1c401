import { type Block, scale } from "@ltlt/kernels/internal";
import type { Storage } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import type { Factors } from "./factors";

/** Some right sides of the scaled matrix, which become solutions in place, inside `withScratch`. */
export class Solutions {
  /** From one digit of a number to the next. */
  readonly step: number;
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
    scale(this.Y, 0);
  }

  get data(): Storage {
    return this.Y.store.data;
  }

  /** Where index i of solution c lies in `data`. */
  at(i: number, c: number): number {
    return this.Y.position(this.factors.analysis.places[i], c) * this.parts;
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
      this.scatter(places, places.length);
    }
    for (let f = panels.length - 1; f >= 0; f--) {
      const { places, P } = panels[f];
      if (P.columns === 0) continue;
      substitution.backwards(P, this.gather(places));
      this.scatter(places, (P.columns / substitution.panelPlanes) | 0);
    }
  }

  /** Copies the rows of these places into `local`. */
  private gather(places: Int32Array): Block {
    const { Y, local, parts, data: all } = this;
    const some = local.store.data;
    const down = Y.rowStride * parts;
    for (let c = 0; c < Y.columns; c++) {
      for (let part = 0; part < parts; part++) {
        const top = Y.position(0, c) * parts + part;
        for (
          let k = 0, at = local.position(0, c) * parts + part;
          k < places.length;
          k++, at += down
        )
          some[at] = all[top + places[k] * down];
      }
    }
    return local.part(0, 0, places.length, local.columns);
  }

  /** Copies the first of them back. */
  private scatter(places: Int32Array, count: number): void {
    const { Y, local, parts, data: all } = this;
    const some = local.store.data;
    const down = Y.rowStride * parts;
    for (let c = 0; c < Y.columns; c++) {
      for (let part = 0; part < parts; part++) {
        const top = Y.position(0, c) * parts + part;
        for (let k = 0, at = local.position(0, c) * parts + part; k < count; k++, at += down)
          all[top + places[k] * down] = some[at];
      }
    }
  }
}
