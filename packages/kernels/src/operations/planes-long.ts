// Products of narrow blocks with very many planes. Their rows cannot fill a vector, so the vectors run along the digits
// instead, and each product of two entries is a convolution. That also skips the entries and digits that are zero.
import { TRAITS } from "@ltlt/matrix/internal";
import * as kernel from "../../generated/kernels";
import { Block, type Store } from "../block";
import { scratch } from "../engine/scratch";
import type { Planes, PlanesProduct } from "./planes";
import { carry } from "./planes-packed";
import { ALL } from "./region";

/** The sums that the kernel keeps in registers: consecutive digits, column by column. */
const [TILE_ROWS, TILE_COLUMNS] = [32, 4];
const TILE = TILE_ROWS * TILE_COLUMNS;

/** One entry's digits, side by side in scratch memory. Those from `first` up to `end` lie between a tile's worth of zeros. */
interface Digits {
  readonly store: Store;
  /** Where digit 0 would be. */
  readonly origin: number;
  readonly first: number;
  readonly end: number;
}

/** As `addProduct`, from the diagonal `low` down, inside `withScratch`. */
export function addLong(product: PlanesProduct, C: Planes, low: number): void {
  const { sign, A, B, isTransposed = false, shift = 0 } = product;
  const sums = scratch(C.block.dtype, C.count + TILE);
  const add = (a: Digits, b: Digits): void => {
    const end = Math.min(a.end + b.end - 1 - shift, C.count);
    for (let s = Math.max(0, a.first + b.first - shift); s < end; s += TILE) {
      // sums[s + r + TILE_ROWS·t] += Σ a[x + r − v]·b[v + TILE_ROWS·t], over v.
      const [x, columns] = [s + shift, Math.min(TILE_COLUMNS, Math.ceil((end - s) / TILE_ROWS))];
      const v = Math.max(b.first - TILE_ROWS * (columns - 1), x - a.end + 1);
      const depth = Math.min(b.end, x + TILE_ROWS - a.first) - v;
      const left = new Block(a.store, a.origin + x - v, TILE_ROWS, depth, 1, -1);
      const right = new Block(b.store, b.origin + v, depth, columns, 1, TILE_ROWS);
      const tile = new Block(sums.store, sums.offset + s, TILE_ROWS, columns, 1, TILE_ROWS);
      kernel.addDigitProducts(left, right, tile, 1, 1, 1, 0, sign, 1, ALL.low);
    }
  };
  const [rows, columns] = [entriesOf(A, false), entriesOf(B, isTransposed)];
  for (let j = 0; j < C.columns; j++) {
    for (let i = Math.max(0, j + low); i < C.rows; i++) {
      let isEmpty = true;
      for (let d = 0; d < A.columns; d++) {
        const [a, b] = [rows[i][d], columns[j][d]];
        if (a === undefined || b === undefined) continue;
        if (isEmpty) kernel.scale(sums, 0, ALL.low, ALL.high);
        isEmpty = false;
        add(a, b);
      }
      if (!isEmpty) addSums(sums, C, i, j);
    }
  }
  carry(C, low);
}

/** Row by row, or column by column; undefined for a zero. */
function entriesOf(X: Planes, isByColumns: boolean): (Digits | undefined)[][] {
  const [lines, length] = isByColumns ? [X.columns, X.rows] : [X.rows, X.columns];
  return Array.from({ length: lines }, (_, k) =>
    Array.from({ length }, (_, d) => (isByColumns ? digitsOf(X, d, k) : digitsOf(X, k, d))),
  );
}

function digitsOf({ block, count }: Planes, i: number, j: number): Digits | undefined {
  const { parts } = TRAITS[block.dtype];
  const [top, step] = [block.position(i, j * count) * parts, block.columnStride * parts];
  let { data } = block.store;
  let [first, end] = [0, count];
  for (let at = top; first < end && data[at] === 0 && data[at + parts - 1] === 0; at += step)
    first++;
  if (first === end) return undefined;
  for (let at = top + (end - 1) * step; data[at] === 0 && data[at + parts - 1] === 0; at -= step)
    end--;

  const own = scratch(block.dtype, end - first + 2 * TILE);
  const [target, origin] = [own.store.data, own.offset + TILE - first];
  // WebAssembly's memory may just have grown.
  data = block.store.data;
  target.fill(0, own.offset * parts, (own.offset + own.rows) * parts);
  for (let part = 0; part < parts; part++) {
    for (let p = first; p < end; p++)
      target[(origin + p) * parts + part] = data[top + p * step + part];
  }
  return { store: own.store, origin, first, end };
}

function addSums(sums: Block, { block, count }: Planes, i: number, j: number): void {
  const { parts } = TRAITS[block.dtype];
  const [from, to] = [sums.store.data, block.store.data];
  const [top, step] = [block.position(i, j * count) * parts, block.columnStride * parts];
  for (let part = 0; part < parts; part++) {
    for (let s = 0, at = sums.offset * parts + part; s < count; s++, at += parts)
      to[top + s * step + part] += from[at];
  }
}
