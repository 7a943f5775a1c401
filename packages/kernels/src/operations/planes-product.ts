import { TRAITS } from "@ltlt/matrix/internal";
import * as kernel from "../../generated/kernels";
import { EXACT_TERMS } from "../digits";
import { withScratch } from "../engine/scratch";
import { threadsFor } from "../threads/parallel";
import type { Planes, PlanesProduct } from "./planes";
import { addLong } from "./planes-long";
import { addPacked } from "./planes-packed";
import { ALL, type Region } from "./region";
import { inStrips } from "./strips";

/** From this many rows, columns and terms on, packing pays. */
const [PACKED_ROWS, PACKED_COLUMNS, PACKED_DEPTH] = [48, 16, 8];
/** From this many planes on, convolutions pay where packing does not. */
const LONG = 128;
/** Bounds the copies of the operands. */
const DEEPEST = 128;
/** What the kernel takes at once, at most. */
const [KERNEL_ROWS, KERNEL_COLUMNS] = [32, 4];

/**
 * C += the product, in a lower region, and carried. Only the products of digits that fall outside C's planes
 * are lost, so the result is the same on every back end.
 */
export function addProduct(product: PlanesProduct, C: Planes, region: Region = ALL): void {
  const { A, B, isTransposed } = product;
  const terms = TRAITS[C.block.dtype].parts * Math.min(A.count, B.count);
  const most = Math.min(DEEPEST, Math.floor(EXACT_TERMS / terms));
  if (A.columns <= most) {
    addShallow(product, C, region);
    return;
  }
  for (let first = 0; first < A.columns; first += most) {
    const depth = Math.min(most, A.columns - first);
    const some = isTransposed
      ? B.part(first, 0, depth, B.columns)
      : B.part(0, first, B.rows, depth);
    addShallow({ ...product, A: A.part(0, first, A.rows, depth), B: some }, C, region);
  }
}

function addShallow(product: PlanesProduct, C: Planes, region: Region): void {
  const { A, B } = product;
  const { parts } = TRAITS[C.block.dtype];
  const work = parts * parts * C.rows * C.block.columns * A.columns * Math.min(A.count, B.count);
  if (C.rows >= PACKED_ROWS && C.columns >= PACKED_COLUMNS && A.columns >= PACKED_DEPTH)
    withScratch(() => addPacked(product, C, region.low, work));
  else if (Math.min(A.count, B.count) >= LONG) withScratch(() => addLong(product, C, region.low));
  else if (threadsFor(work) > 1) addInStrips(product, C, region.low, work);
  else addUnpacked(product, C, region.low);
}

function addUnpacked(product: PlanesProduct, C: Planes, low: number): void {
  const { sign, A, B, isTransposed = false, shift = 0 } = product;
  kernel.addDigitProducts(
    A.block,
    B.block,
    C.block,
    A.count,
    B.count,
    C.count,
    shift,
    sign,
    +isTransposed,
    low,
  );
}

function addInStrips(product: PlanesProduct, C: Planes, low: number, work: number): void {
  const { A, B, isTransposed } = product;
  const depth = A.columns;
  if (C.rows / KERNEL_ROWS > C.columns / KERNEL_COLUMNS) {
    inStrips(C.rows, KERNEL_ROWS, work, (i, rows) =>
      addUnpacked(
        { ...product, A: A.part(i, 0, rows, depth) },
        C.part(i, 0, rows, C.columns),
        low - i,
      ),
    );
    return;
  }
  inStrips(C.columns, KERNEL_COLUMNS, work, (j, columns) => {
    const some = isTransposed ? B.part(0, j, depth, columns) : B.part(j, 0, columns, depth);
    addUnpacked({ ...product, B: some }, C.part(0, j, C.rows, columns), low + j);
  });
}
