// A dense block of the inverse, as (L⁻¹·U)ᵀ·D⁻¹·(L⁻¹·U) for some unit vectors U. Each of those reaches only the
// fronts on its way to the root. With the vectors in postorder, those that reach one front are neighbours.
import { checkWork, SkewWriter, type Wide } from "@ltlt/factor/internal";
import { type Block, type Range, scale, scratch, withScratch } from "@ltlt/kernels/internal";
import type { Storage } from "@ltlt/matrix";
import { allocateStorage, TRAITS } from "@ltlt/matrix/internal";
import { checkScratch } from "../fronts/memory";
import { NONE } from "../ordering/pairs";
import type { Factors } from "./factors";

/** What a front leaves of its vectors: by plane, by vector, and then by place. */
interface Remainder {
  readonly parent: number;
  readonly vectors: Range;
  readonly places: Int32Array;
  readonly values: Storage;
}

/** target := factor·A⁻¹[indices, indices]. Returns log₂ of the largest entry, without the factor. */
export function invertOn(
  factors: Factors,
  indices: Int32Array,
  target: Block,
  factor: Wide,
): number {
  const { analysis, exponents, dtype, substitution } = factors;
  const { products, unit = 0 } = substitution;
  const { parts } = TRAITS[dtype];
  const placeOf = (k: number): number => analysis.places[indices[k]];
  const sorted = indices.map((_, k) => k).sort((a, b) => placeOf(a) - placeOf(b));
  const count = sorted.length;
  checkScratch(dtype, products.planes * count * count, count);
  // The root meets all the vectors.
  if (products.planes > 1)
    checkWork(parts ** 2 * analysis.largestFront * count * count, substitution.planes);
  return withScratch(() => {
    const G = scratch(dtype, count, count * products.planes);
    scale(G, 0);
    addFronts(factors, sorted.map(placeOf), G);
    const writer = new SkewWriter(target, factor, products);
    const [{ data }, step] = [G.store, G.columnStride * parts];
    for (let b = 0; b < count; b++) {
      for (let a = b + 1; a < count; a++) {
        const i = indices[sorted[a]];
        const j = indices[sorted[b]];
        const at = G.position(a, b * products.planes) * parts;
        // An index that is listed twice meets the diagonal.
        if (i === j) for (let p = 0; p < products.planes; p++) G.set(a, b * products.planes + p, 0);
        const exponent = (exponents ? exponents[i] + exponents[j] : 0) - 2 * unit;
        writer.put(sorted[a], sorted[b], data, at, step, exponent);
      }
    }
    return writer.largest;
  });
}

/** Adds each front's share to G's strict lower triangle, for the unit vectors at these rising places. */
function addFronts(factors: Factors, units: Int32Array, G: Block): void {
  const { analysis, panels, dtype, substitution } = factors;
  const { planes, panelPlanes, products, unit = 0 } = substitution;
  const { parts } = TRAITS[dtype];
  const local = new Int32Array(analysis.places.length);
  const waiting: Remainder[] = [];
  for (let f = 0, end = 0; f < analysis.count; f++) {
    const own = end;
    while (end < units.length && units[end] < analysis.firsts[f + 1]) end++;
    let first = waiting.length;
    while (first > 0 && waiting[first - 1].parent === f) first--;
    if (first === waiting.length && own === end) continue;
    const children = waiting.splice(first);
    const start = children[0]?.vectors.start ?? own;
    const [{ places, P }, count] = [panels[f], end - start];
    for (let k = 0; k < places.length; k++) local[places[k]] = k;

    withScratch(() => {
      const Y = substitution.allocate(dtype, places.length, count);
      scale(Y, 0);
      for (const child of children) move(child, local, Y, { start, end }, true);
      for (let c = own; c < end; c++) {
        const at = Y.position(local[units[c]], c - start) * parts;
        substitution.write(Y.store.data, at, count * Y.columnStride * parts, 1, unit);
      }
      if (P.columns > 0) {
        substitution.forwards(P, Y);
        substitution.addProducts(
          P,
          Y,
          G.part(start, start * products.planes, count, count * products.planes),
        );
      }
      if (analysis.parents[f] === NONE) return;
      const later = places.subarray(P.columns / panelPlanes);
      const values = allocateStorage(dtype, later.length * count * planes);
      const remainder = {
        parent: analysis.parents[f],
        vectors: { start, end },
        places: later,
        values,
      };
      move(remainder, local, Y, remainder.vectors, false);
      waiting.push(remainder);
    });
  }
}

/** Copies a remainder into Y, which has the vectors `all`, or out of it. */
function move(
  { vectors, places, values }: Remainder,
  local: Int32Array,
  Y: Block,
  all: Range,
  isInward: boolean,
): void {
  const { data } = Y.store;
  const { parts } = TRAITS[Y.dtype];
  for (let plane = 0, k = 0; plane < Y.columns; plane += all.end - all.start) {
    for (let c = vectors.start; c < vectors.end; c++) {
      const top = Y.position(0, plane + c - all.start);
      for (let row = 0; row < places.length; row++) {
        const at = (top + local[places[row]] * Y.rowStride) * parts;
        for (let part = 0; part < parts; part++, k++) {
          if (isInward) data[at + part] = values[k];
          else values[k] = data[at + part];
        }
      }
    }
  }
}
