// Selected inversion. From the roots down, each front gets the inverse on all its places: the later
// ones from its parent, and its own from those and its panel.
import { timesPowerOfTwo } from "@ltlt/factor/internal";
import {
  type Block,
  copy,
  gatherSkew,
  mirrorSkew,
  multiply,
  panelInverse,
  STRICTLY_LOWER,
  scratch,
  solveTriangular,
  withScratch,
} from "@ltlt/kernels/internal";
import type { Storage } from "@ltlt/matrix";
import { type Compressed, TRAITS } from "@ltlt/matrix/internal";
import { FrontStack } from "../fronts/memory";
import { NONE } from "../ordering/pairs";
import type { Factors } from "./factors";

/** Up to this order, a front is inverted without packed products. */
const SMALL_ORDER = 96;
const BLOCK = 64;

/** Writes the entries of A⁻¹ on A's pattern into `values`, inside `withScratch`. */
export function invertOnPattern(factors: Factors, A: Compressed, values: Storage): void {
  const { analysis, panels, dtype } = factors;
  const { count, parents, sides } = analysis;
  const stacks = analysis.stackSizes.map((size) => new FrontStack(dtype, size));
  const children = Array.from({ length: count }, (): number[] => []);
  for (let f = 0; f < count; f++) if (parents[f] !== NONE) children[parents[f]].push(f);
  const largest = panels.reduce((most, { places }) => Math.max(most, places.length), 0);
  const [local, list] = [new Int32Array(A.order), scratch(dtype, largest)];
  const { parts } = TRAITS[dtype];
  const pending: Block[] = [];

  for (let f = count - 1; f >= 0; f--) {
    const { places, P } = panels[f];
    const M = parents[f] === NONE ? stacks[sides[f]].push(places.length) : (pending.pop() as Block);
    invertFront(P, M);
    for (let k = 0; k < places.length; k++) local[places[k]] = k;
    readEntries(factors, f, M, local, A, values);
    for (const child of children[f]) {
      const {
        places: own,
        P: { columns: first },
      } = panels[child];
      const [C, size] = [stacks[sides[child]].push(own.length), own.length - first];
      for (let k = 0; k < size; k++)
        list.store.data[(list.offset + k) * parts] = local[own[first + k]];
      gatherSkew(M, list, C.part(first, first, size, size));
      pending.push(C);
    }
    stacks[sides[f]].popTo(M);
  }
  mirrorEntries(A, analysis.places, values);
}

/** With W = L₂₁·L₁₁⁻¹, M₂₁ = −M₂₂·W and M₁₁ = (L₁₁ D L₁₁ᵀ)⁻¹ − Wᵀ·M₂₁, a block at a time. */
function invertFront(P: Block, M: Block): void {
  if (P.columns === 0) return;
  if (M.rows <= SMALL_ORDER) {
    panelInverse(P, M);
    return;
  }
  const later = M.rows - P.columns;
  mirrorSkew(M.part(P.columns, P.columns, later, later));
  for (let end = P.columns; end > 0; end -= BLOCK) {
    const first = Math.max(0, end - BLOCK);
    const [width, rest] = [end - first, M.rows - end];
    const [M11, M21] = [M.part(first, first, width, width), M.part(end, first, rest, width)];
    const L11 = P.part(first, first, width, width);
    panelInverse(L11, M11);
    withScratch(() => {
      const W = scratch(M.dtype, rest, width);
      copy(P.part(end, first, rest, width), W);
      solveTriangular(L11, { isUpper: false, isUnit: true }, W);
      multiply({ alpha: -1, A: M.part(end, end, rest, rest), B: W }, 0, M21);
      multiply({ alpha: -1, A: W.transposed(), B: M21 }, 1, M11, STRICTLY_LOWER);
    });
    if (first === 0) return;
    mirrorSkew(M11);
    copy(M21.transposed(), M.part(first, end, width, rest), undefined, -1);
  }
}

/** Entry (j, i) lies in the front that completes the earlier of the two; its mirror is left for later. */
function readEntries(
  { analysis, exponents }: Factors,
  f: number,
  M: Block,
  local: Int32Array,
  { starts, neighbours }: Compressed,
  values: Storage,
): void {
  const { firsts, sequence, places } = analysis;
  const { parts } = TRAITS[M.dtype];
  const { data } = M.store;
  for (let own = firsts[f]; own < firsts[f + 1]; own++) {
    const j = sequence[own];
    for (let k = starts[j]; k < starts[j + 1]; k++) {
      const i = neighbours[k];
      if (places[i] < own) continue;
      const p = local[own];
      const q = local[places[i]];
      const at = M.position(Math.max(p, q), Math.min(p, q)) * parts;
      for (let part = 0; part < parts; part++) {
        const value = Math.sign(p - q) * data[at + part];
        values[k * parts + part] = exponents
          ? timesPowerOfTwo(value, exponents[i] + exponents[j])
          : value;
      }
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
