import { type Block, scale } from "@ltlt/kernels/internal";
import type { Storage } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import type { Panel } from "../fronts/traverse";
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
    const substitute = ({ places, P }: Panel, way: "forwards" | "backwards"): void => {
      if (P.columns === 0) return;
      this.move(places, places.length, true);
      substitution[way](P, this.local.part(0, 0, places.length, this.local.columns));
      this.move(
        places,
        way === "forwards" ? places.length : P.columns / substitution.panelPlanes,
        false,
      );
    };
    for (const panel of panels) substitute(panel, "forwards");
    for (const panel of panels.toReversed()) substitute(panel, "backwards");
  }

  /** Copies the rows of the first places between Y and `local`. */
  private move(places: Int32Array, count: number, gathers: boolean): void {
    const { Y, local, parts, data: all } = this;
    const some = local.store.data;
    const [down, localDown] = [Y.rowStride * parts, local.rowStride * parts];
    for (let c = 0; c < Y.columns; c++) {
      for (let part = 0; part < parts; part++) {
        const a = Y.position(0, c) * parts + part;
        const b = local.position(0, c) * parts + part;
        for (let k = 0; k < count; k++) {
          if (gathers) some[b + k * localDown] = all[a + places[k] * down];
          else all[a + places[k] * down] = some[b + k * localDown];
        }
      }
    }
  }
}
