// The cache loops of a matrix product, as in BLIS: over columns of C, over the depth, where B is
// packed, and over rows of C, where A is packed. The two innermost loops are in `multiplyPacked`.
// Each thread packs for its own tiles of C: that is faster than reading what another core has written.
import type { Scalar } from "@ltlt/matrix";
import { isZero, negate, TRAITS } from "@ltlt/matrix/internal";
import * as kernel from "../../generated/kernels";
import type { Block, Range } from "../block";
import { roundUp } from "../engine/engine";
import { direct, scratch, withScratch } from "../engine/scratch";
import { parallel, threadsFor } from "../threads/parallel";
import { type Blocking, blockingOf } from "./blocking";
import { changingColumns, scale } from "./copy";
import { gemv } from "./level2";
import { ALL, type Region } from "./region";
import { lengthOf, shareTiles, type Tile, trimmed } from "./tiles";

/** α·A·B, or α·A·T·B where T is skew tridiagonal with subdiagonal `tau`. */
export interface Product {
  readonly alpha: Scalar;
  readonly A: Block;
  readonly tau?: Block;
  readonly B: Block;
}

/** What the loops share. C has contiguous columns, and Bt is Bᵀ. */
interface Plan {
  readonly alpha: Scalar;
  readonly A: Block;
  readonly tau: Block | undefined;
  readonly Bt: Block;
  readonly C: Block;
  readonly region: Region;
  readonly blocking: Blocking;
}

/** A row of T·B needs the row of B on either side. */
const HALO = 1;

/** Sharing a product pays from so many flops. A shallower one needs more, as its C must move between cores. */
const [LEAST_SHARED, DEEP] = [2e7, 64];

/** C := product + β·C in a region. Each entry is summed in one order, however the work is split. */
export function multiply(product: Product, beta: Scalar, C: Block, region: Region = ALL): void {
  const { alpha, A, tau, B } = product;
  if (isZero(alpha) || A.columns < (tau ? 2 : 1)) {
    scale(C, beta, region);
  } else if (tau === undefined && region === ALL && (C.columns === 1 || C.rows === 1)) {
    scale(C, beta);
    if (C.columns === 1) gemv(alpha, A, B, C);
    else gemv(alpha, B.transposed(), A.transposed(), C.transposed());
  } else {
    changingColumns(C, region, (target, targetRegion, isTransposed) => {
      if (!isZero(beta)) scale(target, beta, targetRegion);
      // (A·T·B)ᵀ = −Bᵀ·T·Aᵀ
      const plan = {
        alpha: isTransposed && tau ? negate(alpha) : alpha,
        A: direct(isTransposed ? B.transposed() : A),
        tau: tau && direct(tau),
        Bt: direct(isTransposed ? A : B.transposed()),
        C: target,
        region: targetRegion,
        blocking: blockingOf(C.dtype),
      };
      outerLoops(plan, !isZero(beta));
    });
  }
}

/** Splits a range into near-equal pieces of at most `most`, each a multiple of `unit` but the last. */
function split({ start, end }: Range, most: number, unit: number): Range[] {
  const size = roundUp((end - start) / Math.ceil((end - start) / most), unit);
  const pieces: Range[] = [];
  for (let at = start; at < end; at += size)
    pieces.push({ start: at, end: Math.min(end, at + size) });
  return pieces;
}

function outerLoops(plan: Plan, accumulates: boolean): void {
  const { A, C, region, blocking } = plan;
  const { side, tileRows, tileColumns } = blocking;
  for (const columns of split({ start: 0, end: C.columns }, side, tileColumns)) {
    for (const rows of split({ start: 0, end: C.rows }, 2 * side, tileRows)) {
      const tile = trimmed({ rows, columns }, region);
      for (const depth of split({ start: 0, end: A.columns }, blocking.depth, 4))
        withScratch(() => shareOut(plan, tile, depth, accumulates || depth.start > 0));
    }
  }
}

function shareOut(plan: Plan, whole: Tile, depth: Range, accumulates: boolean): void {
  const { C, region } = plan;
  const share = region.low >= 0 || region.high <= 0 ? 1 : 2;
  const volume = lengthOf(whole.rows) * lengthOf(whole.columns) * lengthOf(depth);
  const work = share * TRAITS[C.dtype].parts ** 2 * volume;
  const threads = work * Math.min(1, lengthOf(depth) / DEEP) < LEAST_SHARED ? 1 : threadsFor(work);
  const tiles = threads > 1 ? shareTiles(whole, region, threads) : [whole];
  const rooms = tiles.map((tile) => roomFor(plan, tile, depth));
  parallel(tiles.length, work, (index) =>
    rowLoop(plan, tiles[index], depth, rooms[index], accumulates),
  );
}

/** Where a tile's operands are packed, a panel in each column. */
interface Room {
  readonly left: Block;
  readonly right: Block;
}

function roomFor({ C, blocking }: Plan, { rows, columns }: Tile, depth: Range): Room {
  const { tileRows, tileColumns, rightStep, vector, leftElements } = blocking;
  const leftLength = roundUp(lengthOf(depth), vector) * tileRows * TRAITS[C.dtype].parts;
  const rightLength = roundUp(lengthOf(depth) + 2 * HALO, vector) * rightStep;
  const inCache = Math.max(1, Math.floor(leftElements / leftLength));
  return {
    left: scratch(C.dtype, leftLength, Math.min(inCache, Math.ceil(lengthOf(rows) / tileRows))),
    right: scratch(C.dtype, rightLength, Math.ceil(lengthOf(columns) / tileColumns)),
  };
}

/** Packs α·B or α·T·B into `room`, and returns the part that holds these rows of it. */
function packRight(plan: Plan, depth: Range, columns: Range, room: Block): Block {
  const { alpha, Bt, tau, blocking } = plan;
  const halo = tau ? HALO : 0;
  const rows = {
    start: Math.max(0, depth.start - halo),
    end: Math.min(Bt.columns, depth.end + halo),
  };
  const coefficients = tau?.part(rows.start, 0, lengthOf(rows) - 1, 1) ?? room;
  kernel.packRight(Bt.view(columns, rows), coefficients, room, alpha, tau ? 1 : 0);
  const skipped = (depth.start - rows.start) * blocking.rightStep;
  return room.part(skipped, 0, room.rows - skipped, room.columns);
}

function rowLoop(plan: Plan, tile: Tile, depth: Range, room: Room, accumulates: boolean): void {
  const { A, C, region, blocking } = plan;
  const { tileRows, tileColumns } = blocking;
  const { columns } = tile;
  if (lengthOf(tile.rows) === 0 || lengthOf(columns) === 0) return;
  const right = packRight(plan, depth, columns, room.right);
  for (const rows of rowBlocks(plan, tile.rows, room.left.columns * tileRows)) {
    // Only these panels of B reach the region in these rows.
    const first = Math.floor(Math.max(0, rows.start - region.high - columns.start) / tileColumns);
    const start = columns.start + first * tileColumns;
    const end = Math.min(columns.end, rows.end - region.low);
    const shift = start - rows.start;
    kernel.packLeft(A.view(rows, depth), room.left);
    kernel.multiplyPacked(
      room.left,
      right.part(0, first, right.rows, right.columns - first),
      C.view(rows, { start, end }),
      lengthOf(depth),
      +accumulates,
      region.low + shift,
      region.high + shift,
    );
  }
}

/** From the bottom up in a lower triangle, whose tip aligns all the other blocks. */
function rowBlocks({ C, region, blocking }: Plan, { start, end }: Range, height: number): Range[] {
  const { vector, tileRows } = blocking;
  const isLower = region.low >= 0;
  const isAlignable = isLower && C.columnStride % vector === 0;
  const aligned = isAlignable ? Math.min(end, roundUp(C.offset + start, vector) - C.offset) : start;
  const blocks = split({ start: aligned, end }, height, tileRows);
  if (aligned > start) blocks.unshift({ start, end: aligned });
  return isLower ? blocks.reverse() : blocks;
}
