// Panels as a few flat arrays, in which form they can pass between threads.
import { Block, type Store } from "@ltlt/kernels/internal";
import type { Dtype, Storage } from "@ltlt/matrix";
import type { Panel } from "./traverse";

export interface Parcel {
  /** The panels' own, not copies. */
  readonly arrays: readonly Storage[];
  /** For each panel: its array, its offset, rows, columns and column stride, and its count of places. */
  readonly shapes: Float64Array;
  readonly places: Int32Array;
}

const SHAPE = 6;

export function packed(panels: readonly Panel[]): Parcel {
  const numbers = new Map<Store, number>();
  const shapes = new Float64Array(SHAPE * panels.length);
  const all = new Int32Array(panels.reduce((sum, { places }) => sum + places.length, 0));
  for (let k = 0, used = 0; k < panels.length; k++) {
    const { places, P } = panels[k];
    if (!numbers.has(P.store)) numbers.set(P.store, numbers.size);
    const number = numbers.get(P.store) as number;
    shapes.set([number, P.offset, P.rows, P.columns, P.columnStride, places.length], SHAPE * k);
    all.set(places, used);
    used += places.length;
  }
  return { arrays: [...numbers.keys()].map(({ data }) => data), shapes, places: all };
}

export function unpacked({ arrays, shapes, places }: Parcel, dtype: Dtype): Panel[] {
  const stores = arrays.map((data) => ({ dtype, data }));
  const panels: Panel[] = [];
  for (let at = 0, used = 0; at < shapes.length; at += SHAPE) {
    // As small integers where they fit, or V8 would box the fields of every block.
    const field = (k: number): number =>
      shapes[at + k] < 2 ** 30 ? shapes[at + k] | 0 : shapes[at + k];
    const P = new Block(stores[field(0)], field(1), field(2), field(3), 1, field(4));
    panels.push({ places: places.subarray(used, used + field(5)), P });
    used += field(5);
  }
  return panels;
}
