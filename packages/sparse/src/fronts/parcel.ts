// Panels as a few flat arrays, in which form they can pass between threads.
import { Block, type Store } from "@ltlt/kernels/internal";
import type { Dtype, Storage } from "@ltlt/matrix";
import type { Panel } from "./traverse";

export interface Parcel {
  /** The panels' own, not copies. */
  readonly arrays: readonly Storage[];
  /** For each panel: its array, its offset, rows, columns and column stride, and its count of places. */
  readonly shapes: Int32Array;
  readonly places: Int32Array;
}

/** Each number fits, as `PanelStore` starts no panel beyond 2³¹. */
const SHAPE = 6;

export function packed(panels: readonly Panel[]): Parcel {
  const numbers = new Map<Store, number>();
  const shapes = new Int32Array(SHAPE * panels.length);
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

/** Appends the parcel's panels to the list. */
export function unpacked(parcel: Parcel, dtype: Dtype, panels: Panel[] = []): Panel[] {
  const stores = parcel.arrays.map((data) => ({ dtype, data }));
  const { shapes, places } = parcel;
  for (let at = 0, used = 0; at < shapes.length; at += SHAPE) {
    const P = new Block(
      stores[shapes[at]],
      shapes[at + 1],
      shapes[at + 2],
      shapes[at + 3],
      1,
      shapes[at + 4],
    );
    const end = used + shapes[at + 5];
    panels.push({ places: places.subarray(used, end), P });
    used = end;
  }
  return panels;
}
