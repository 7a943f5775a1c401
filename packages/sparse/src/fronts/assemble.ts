// Builds a front: its indices, the matrix's own entries, and its children's Schur complements.
import { type Balanced, type Format, probe } from "@ltlt/factor/internal";
import { type Block, extendAdd, STRICTLY_LOWER, scale, scratch } from "@ltlt/kernels/internal";
import { type Compressed, TRAITS } from "@ltlt/matrix/internal";
import type { Analysis } from "../analysis/analyse";

/** A matrix on the analysed pattern, or on part of it, times 2^exponents on both sides. */
export interface Source extends Compressed {
  readonly exponents?: Int32Array;
}

export function sourceOf({ graph, exponents }: Balanced): Source {
  return { dtype: graph.parts === 1 ? "float64" : "complex128", exponents, ...graph };
}

/** How a front holds its numbers: column j·planes + p has plane p of column j. */
export interface Layout extends Pick<Format, "planes" | "write"> {
  /** The rows of the estimate's border. */
  readonly borderRows: number;
}

/** A front's places: first the complete ones, then the later ones in rising order. */
export interface Front {
  readonly places: Int32Array;
  readonly complete: number;
  /** It has the rows of the estimate's border after those of `places`. */
  readonly F: Block;
  /** How many of the first places have been eliminated. */
  eliminated: number;
}

/** Lists of places are cut from arrays of this length, as a short array of its own is slow to make. */
const POOL = 2 ** 16;

export class Assembler {
  /** Where each place lies in the front at hand. */
  private readonly local: Int32Array;
  /** f + 1 for each place that front f has gathered. */
  private readonly marks: Int32Array;
  private readonly gathered: Int32Array;
  private pool = new Int32Array(0);
  private used = 0;
  private runs: Block;

  constructor(
    private readonly analysis: Analysis,
    private readonly source: Source,
    private readonly layout: Layout,
  ) {
    this.local = new Int32Array(source.order);
    this.marks = new Int32Array(source.order);
    this.gathered = new Int32Array(source.order);
    this.runs = scratch(source.dtype, 256, 2);
  }

  /** The places of front f: those that its children deferred, its own, and the later ones. */
  placesOf(f: number, children: readonly Front[]): { places: Int32Array; complete: number } {
    const { marks, gathered } = this;
    const { firsts, sequence, places: placeOf } = this.analysis;
    const { starts, neighbours } = this.source;
    const end = firsts[f + 1];
    const mark = f + 1;
    let count = 0;
    for (const { places, eliminated, complete } of children) {
      for (let k = eliminated; k < complete; k++) gathered[count++] = places[k];
    }
    for (let place = firsts[f]; place < end; place++) gathered[count++] = place;
    const complete = count;
    for (const child of children) {
      const { places } = child;
      for (let k = child.complete; k < places.length; k++) {
        if (places[k] < end || marks[places[k]] === mark) continue;
        marks[places[k]] = mark;
        gathered[count++] = places[k];
      }
    }
    for (let own = firsts[f]; own < end; own++) {
      for (let k = starts[sequence[own]], last = starts[sequence[own] + 1]; k < last; k++) {
        const place = placeOf[neighbours[k]];
        if (place < end || marks[place] === mark) continue;
        marks[place] = mark;
        gathered[count++] = place;
      }
    }
    gathered.subarray(complete, count).sort();
    return { places: this.kept(count), complete };
  }

  fill(f: number, front: Front, children: readonly Front[]): void {
    const { places, F } = front;
    for (let k = 0; k < places.length; k++) this.local[places[k]] = k;
    const { planes } = this.layout;
    for (let p = 0; p < planes; p++) scale(F.everyColumn(p, planes), 0, STRICTLY_LOWER);
    this.putEntries(f, front);
    for (const child of children) this.addChild(child, front);
  }

  private kept(count: number): Int32Array {
    if (this.used + count > this.pool.length) {
      this.pool = new Int32Array(Math.max(count, Math.min(POOL, 4 * this.source.order)));
      this.used = 0;
    }
    const places = this.pool.subarray(this.used, this.used + count);
    for (let k = 0; k < count; k++) places[k] = this.gathered[k];
    this.used += count;
    return places;
  }

  private putEntries(f: number, { F, places }: Front): void {
    const { local, layout } = this;
    const { planes, borderRows } = layout;
    const { firsts, sequence, places: placeOf } = this.analysis;
    const { starts, neighbours, values, exponents } = this.source;
    const { parts } = TRAITS[F.dtype];
    const { data } = F.store;
    const step = F.columnStride * parts;
    for (let own = firsts[f]; own < firsts[f + 1]; own++) {
      const j = sequence[own];
      const top = F.position(0, local[own] * planes);
      for (let k = starts[j], last = starts[j + 1]; k < last; k++) {
        const i = neighbours[k];
        if (placeOf[i] < own) continue;
        const at = (top + local[placeOf[i]]) * parts;
        const exponent = exponents ? exponents[i] + exponents[j] : 0;
        for (let part = 0; part < parts; part++)
          layout.write(data, at + part, step, -values[k * parts + part], exponent);
      }
      for (let c = 0; c < borderRows; c++) data[(top + places.length + c) * parts] = probe(j, c);
    }
  }

  private addChild({ places, eliminated, F: C }: Front, front: Front): void {
    const size = C.rows - eliminated;
    if (this.runs.rows <= size) this.runs = scratch(C.dtype, 2 * size, 2);
    const { local, runs } = this;
    const { parts } = TRAITS[C.dtype];
    const { data } = runs.store;
    const [starts, targets] = [runs.position(0, 0) * parts, runs.position(0, 1) * parts];
    let count = 0;
    for (let k = eliminated, next = -1; k < C.rows; k++, next++) {
      const target = k < places.length ? local[places[k]] : k - places.length + front.places.length;
      if (target === next) continue;
      next = target;
      data[starts + count * parts] = k - eliminated;
      data[targets + count++ * parts] = target;
    }
    data[starts + count * parts] = size;
    const { planes } = this.layout;
    const rest = C.part(eliminated, eliminated * planes, size, size * planes);
    const list = runs.part(0, 0, count + 1, 2);
    for (let p = 0; p < planes; p++)
      extendAdd(rest.everyColumn(p, planes), front.F.everyColumn(p, planes), list);
  }
}
