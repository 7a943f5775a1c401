// Selected inversion. From the roots down, each front gets the inverse on all its places: the later
// ones from its parent, and its own from those and its panel.
import { type Block, gatherSkew, scratch } from "@ltlt/kernels/internal";
import type { Storage } from "@ltlt/matrix";
import { type Compressed, TRAITS } from "@ltlt/matrix/internal";
import { FrontStack } from "../fronts/memory";
import { NONE } from "../ordering/pairs";
import type { Factors } from "./factors";

/** Writes the entries of A⁻¹ on A's pattern into `values`, inside `withScratch`. */
export function invertOnPattern(factors: Factors, A: Compressed, values: Storage): void {
  const { analysis, panels, dtype, substitution } = factors;
  const { planes, panelPlanes } = substitution;
  const { count, parents, sides } = analysis;
  const stacks = analysis.stackSizes.map((size) => new FrontStack(dtype, size, planes));
  const [firstChild, sibling] = [new Int32Array(count).fill(NONE), new Int32Array(count)];
  for (let f = count - 1; f >= 0; f--) {
    if (parents[f] === NONE) continue;
    sibling[f] = firstChild[parents[f]];
    firstChild[parents[f]] = f;
  }
  const largest = panels.reduce((most, { places }) => Math.max(most, places.length), 0);
  const [local, list] = [new Int32Array(A.order), scratch(dtype, largest)];
  const { parts } = TRAITS[dtype];
  const pending: Block[] = [];

  for (let f = count - 1; f >= 0; f--) {
    const { places, P } = panels[f];
    const M = parents[f] === NONE ? stacks[sides[f]].push(places.length) : (pending.pop() as Block);
    if (P.columns > 0) substitution.invert(P, M);
    for (let k = 0; k < places.length; k++) local[places[k]] = k;
    readEntries(factors, f, M, local, A, values);
    for (let child = firstChild[f]; child !== NONE; child = sibling[child]) {
      const own = panels[child].places;
      const first = (panels[child].P.columns / panelPlanes) | 0;
      const [C, size] = [stacks[sides[child]].push(own.length), own.length - first];
      for (let k = 0; k < size; k++)
        list.store.data[(list.offset + k) * parts] = local[own[first + k]];
      const later = C.part(first, first * planes, size, size * planes);
      for (let p = 0; p < planes; p++)
        gatherSkew(M.everyColumn(p, planes), list, later.everyColumn(p, planes));
      pending.push(C);
    }
    stacks[sides[f]].popTo(M);
  }
  mirrorEntries(A, analysis.places, values);
}

/** Entry (j, i) lies in the front that completes the earlier of the two; its mirror is left for later. */
function readEntries(
  { analysis, exponents, substitution }: Factors,
  f: number,
  M: Block,
  local: Int32Array,
  { starts, neighbours }: Compressed,
  values: Storage,
): void {
  const { firsts, sequence, places } = analysis;
  const { parts } = TRAITS[M.dtype];
  const { data } = M.store;
  const [step, unit] = [M.columnStride * parts, substitution.unit ?? 0];
  for (let own = firsts[f]; own < firsts[f + 1]; own++) {
    const j = sequence[own];
    for (let k = starts[j]; k < starts[j + 1]; k++) {
      const i = neighbours[k];
      if (places[i] < own) continue;
      const p = local[own];
      const q = local[places[i]];
      const at = M.position(Math.max(p, q), Math.min(p, q) * substitution.planes) * parts;
      const exponent = (exponents ? exponents[i] + exponents[j] : 0) - unit;
      for (let part = 0; part < parts; part++)
        values[k * parts + part] =
          (p > q ? 1 : -1) * substitution.read(data, at + part, step, exponent);
    }
  }
}

/** Fills in the other entries, as the negatives of their mirrors. */
function mirrorEntries(
  { order, starts, neighbours, dtype }: Compressed,
  places: Int32Array,
  values: Storage,
): void {
  const { parts } = TRAITS[dtype];
  const next = starts.slice();
  for (let i = 0; i < order; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const mirror = next[neighbours[k]]++;
      if (places[i] < places[neighbours[k]]) continue;
      for (let part = 0; part < parts; part++)
        values[k * parts + part] = 0 - values[mirror * parts + part];
    }
  }
}
