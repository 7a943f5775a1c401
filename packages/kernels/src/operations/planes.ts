// Matrices in fixed point, as planes of digits. Their products are ordinary ones, which do not round.
import type { Dtype } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import * as kernel from "../../generated/kernels";
import type { Block } from "../block";
import { EXACT_TERMS } from "../digits";
import { scratch, withScratch } from "../engine/scratch";
import { copy } from "./copy";
import { multiply } from "./product";
import { ALL, type Region } from "./region";

/** From this many rows, columns and terms on, packing pays. */
const [PACKED_ROWS, PACKED_COLUMNS, PACKED_DEPTH] = [48, 16, 8];
/** Bounds the copies of the operands. */
const DEEPEST = 128;

/** Column j·count + p of the block has digit p of column j. It is in double precision, and direct. */
export class Planes {
  constructor(
    readonly block: Block,
    readonly count: number,
  ) {}

  /** Garbage, inside `withScratch`. */
  static scratch(dtype: Dtype, rows: number, columns: number, count: number): Planes {
    return new Planes(scratch(dtype, rows, columns * count), count);
  }

  get rows(): number {
    return this.block.rows;
  }

  get columns(): number {
    return (this.block.columns / this.count) | 0;
  }

  part(i: number, j: number, rows: number, columns: number): Planes {
    return new Planes(this.block.part(i, j * this.count, rows, columns * this.count), this.count);
  }

  plane(p: number): Block {
    return this.block.everyColumn(p, this.count);
  }

  clear(): this {
    kernel.scale(this.block, 0, ALL.low, ALL.high);
    return this;
  }

  assign(from: Planes, sign: 1 | -1 = 1): this {
    kernel.copy(from.block, this.block, sign, ALL.low, ALL.high);
    return this;
  }
}

/** sign·RADIX^shift·A·Bᵀ, or the same with B itself if `isTransposed`. */
export interface PlanesProduct {
  readonly sign: 1 | -1;
  readonly A: Planes;
  readonly B: Planes;
  readonly isTransposed?: boolean;
  readonly shift?: number;
}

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
  const { sign, A, B, isTransposed = false, shift = 0 } = product;
  const isPacked =
    C.rows >= PACKED_ROWS && C.columns >= PACKED_COLUMNS && A.columns >= PACKED_DEPTH;
  if (isPacked) withScratch(() => addPacked(product, C, region));
  // With no depth, the kernel only carries.
  const left = isPacked ? A.block.part(0, 0, A.rows, 0) : A.block;
  kernel.addDigitProducts(
    left,
    B.block,
    C.block,
    A.count,
    B.count,
    C.count,
    shift,
    sign,
    +isTransposed,
    region.low,
  );
}

/** With A's planes side by side, and B's in reverse, each plane of C takes one product. */
function addPacked(product: PlanesProduct, C: Planes, region: Region): void {
  const { sign, A, B, isTransposed, shift = 0 } = product;
  const { dtype } = C.block;
  const depth = A.columns;
  const left = scratch(dtype, C.rows, depth * A.count);
  const right = scratch(dtype, C.columns, depth * B.count);
  const planesOf = (all: Block, first: number, count = 1): Block =>
    all.part(0, first * depth, all.rows, count * depth);
  for (let p = 0; p < A.count; p++) copy(A.plane(p), planesOf(left, p));
  for (let q = 0; q < B.count; q++)
    copy(isTransposed ? B.plane(q).transposed() : B.plane(q), planesOf(right, B.count - 1 - q));
  for (let s = 0; s < C.count; s++) {
    const end = s + shift + 1;
    const first = Math.max(0, end - B.count);
    const count = Math.min(A.count, end) - first;
    if (count <= 0) continue;
    const [some, others] = [
      planesOf(left, first, count),
      planesOf(right, first + B.count - end, count),
    ];
    multiply({ alpha: sign, A: some, B: others.transposed() }, 1, C.plane(s), region);
  }
}
