import { timesPowerOfTwo } from "@ltlt/factor/internal";
import {
  type Block,
  panelBackward,
  panelForward,
  scratch,
  withScratch,
} from "@ltlt/kernels/internal";
import { TRAITS } from "@ltlt/matrix/internal";
import type { Panel } from "../fronts/eliminate";
import type { Factors } from "./factors";

/** Right-hand sides are taken this many at a time, so that a panel is read once for them all. */
const GROUP = 16;

/** X := A⁻¹·B */
export function solve(factors: Factors, B: Block, X: Block): void {
  const { panels, dtype } = factors;
  const largest = panels.reduce((most, { places }) => Math.max(most, places.length), 0);
  for (let first = 0; first < B.columns; first += GROUP) {
    const count = Math.min(GROUP, B.columns - first);
    withScratch(() => {
      const [Y, local] = [scratch(dtype, B.rows, count), scratch(dtype, largest, count)];
      scaleRows(factors, B.part(0, first, B.rows, count), Y, true);
      for (const panel of panels) substitute(panel, Y, local, panelForward);
      for (const panel of panels.toReversed()) substitute(panel, Y, local, panelBackward);
      scaleRows(factors, X.part(0, first, B.rows, count), Y, false);
    });
  }
}

/** Copies between the caller's block and Y, whose rows are by place, and multiplies by 2^d on the way. */
function scaleRows(
  { analysis, exponents }: Factors,
  outer: Block,
  Y: Block,
  isInward: boolean,
): void {
  const { parts } = TRAITS[Y.dtype];
  const [given, own] = [outer.store.data, Y.store.data];
  for (let i = 0; i < Y.rows; i++) {
    for (let c = 0; c < Y.columns; c++) {
      const a = outer.position(i, c) * parts;
      const b = Y.position(analysis.places[i], c) * parts;
      for (let part = 0; part < parts; part++) {
        const value = isInward ? given[a + part] : own[b + part];
        const scaled = exponents ? timesPowerOfTwo(value, exponents[i]) : value;
        if (isInward) own[b + part] = scaled;
        else given[a + part] = scaled + 0;
      }
    }
  }
}

function substitute(
  { places, P }: Panel,
  Y: Block,
  local: Block,
  kernel: (P: Block, B: Block) => number,
): void {
  if (P.columns === 0) return;
  move(places, Y, local, true);
  kernel(P, local.part(0, 0, places.length, Y.columns));
  move(places, Y, local, false);
}

function move(places: Int32Array, Y: Block, local: Block, gathers: boolean): void {
  const { parts } = TRAITS[Y.dtype];
  const [all, some] = [Y.store.data, local.store.data];
  for (let c = 0; c < Y.columns; c++) {
    for (let part = 0; part < parts; part++) {
      const a = Y.position(0, c) * parts + part;
      const b = local.position(0, c) * parts + part;
      for (let k = 0; k < places.length; k++) {
        if (gathers) some[b + k * parts] = all[a + places[k] * parts];
        else all[a + places[k] * parts] = some[b + k * parts];
      }
    }
  }
}
