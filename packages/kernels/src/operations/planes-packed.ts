// Large products of planes. With A's planes packed one after another, and B's in reverse, each plane
// of C takes one product. A task takes all planes of a tile, and carries while they are in the cache.
import { TRAITS } from "@ltlt/matrix/internal";
import * as kernel from "../../generated/kernels";
import type { Block } from "../block";
import { scratch } from "../engine/scratch";
import { parallel } from "../threads/parallel";
import { blockingOf } from "./blocking";
import type { Planes, PlanesProduct } from "./planes";
import { ALL } from "./region";
import { inRuns } from "./strips";

/** Multiples of every register tile. */
const [TILE_ROWS, TILE_COLUMNS] = [96, 48];

/** An operand's planes, in panels of `height` lines that have `step` elements for each term. */
class Packed {
  private readonly room: Block;

  constructor(
    { block, count }: Planes,
    lines: number,
    depth: number,
    private readonly height: number,
    private readonly step: number,
  ) {
    // Packing may write up to a vector of terms too many, so the planes must be packed in their order.
    const terms = count * depth + blockingOf(block.dtype).vector;
    this.room = scratch(block.dtype, terms * step, Math.ceil(lines / height));
  }

  from(line: number, term: number): Block {
    const { room } = this;
    const [i, j] = [term * this.step, (line / this.height) | 0];
    return room.part(i, j, room.rows - i, room.columns - j);
  }
}

/** C += the product, from the diagonal `low` down, inside `withScratch`. */
export function addPacked(product: PlanesProduct, C: Planes, low: number, work: number): void {
  const { A, B, shift = 0 } = product;
  const [depth, deepest] = [A.columns, blockingOf(C.block.dtype).depth];
  const [left, right] = packBoth(product, C, work);
  const corners: [number, number][] = [];
  for (let j = 0; j < C.columns; j += TILE_COLUMNS) {
    for (let i = 0; i < C.rows; i += TILE_ROWS) if (i + TILE_ROWS > j + low) corners.push([i, j]);
  }
  inRuns(corners.length, work, (index) => {
    const [i, j] = corners[index];
    const tile = C.part(
      i,
      j,
      Math.min(TILE_ROWS, C.rows - i),
      Math.min(TILE_COLUMNS, C.columns - j),
    );
    const diagonal = low + j - i;
    for (let s = 0; s < C.count; s++) {
      // Plane p of A meets plane s + shift − p of B, which is packed in place p + lead.
      const lead = B.count - 1 - s - shift;
      const end = Math.min(A.count, B.count - lead) * depth;
      for (let term = Math.max(0, -lead) * depth; term < end; term += deepest) {
        const [some, others] = [left.from(i, term), right.from(j, term + lead * depth)];
        const terms = Math.min(deepest, end - term);
        kernel.multiplyPacked(some, others, tile.plane(s), terms, 1, diagonal, ALL.high);
      }
    }
    carry(tile, diagonal);
  });
}

function packBoth(product: PlanesProduct, C: Planes, work: number): [Packed, Packed] {
  const { sign, A, B, isTransposed } = product;
  const { dtype } = C.block;
  const { tileRows, tileColumns, rightStep } = blockingOf(dtype);
  const depth = A.columns;
  const left = new Packed(A, C.rows, depth, tileRows, tileRows * TRAITS[dtype].parts);
  const right = new Packed(B, C.columns, depth, tileColumns, rightStep);
  const packLeft = (i: number): void => {
    const some = A.part(i, 0, Math.min(TILE_ROWS, C.rows - i), depth);
    for (let p = 0; p < A.count; p++) kernel.packLeft(some.plane(p), left.from(i, p * depth));
  };
  const packRight = (j: number): void => {
    const lines = Math.min(TILE_COLUMNS, C.columns - j);
    for (let place = 0; place < B.count; place++) {
      const plane = B.plane(B.count - 1 - place);
      const some = (isTransposed ? plane.transposed() : plane).part(j, 0, lines, depth);
      kernel.packRight(some, some, right.from(j, place * depth), sign, 0);
    }
  };
  const lefts = Math.ceil(C.rows / TILE_ROWS);
  parallel(lefts + Math.ceil(C.columns / TILE_COLUMNS), work, (task) =>
    task < lefts ? packLeft(task * TILE_ROWS) : packRight((task - lefts) * TILE_COLUMNS),
  );
  return [left, right];
}

/** With no depth, the kernel only carries. */
export function carry({ block, rows, columns, count }: Planes, low: number): void {
  const [A, B] = [block.part(0, 0, rows, 0), block.part(0, 0, columns, 0)];
  kernel.addDigitProducts(A, B, block, 1, 1, count, 0, 1, 0, low);
}
