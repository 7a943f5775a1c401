// The cache loops of a matrix product, as in BLIS: over columns of C, over the depth, where B is
// packed, and over rows of C, where A is packed. The two innermost loops are in `multiplyPacked`.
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
      columnLoop(plan, !isZero(beta));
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

function columnLoop(plan: Plan, accumulates: boolean): void {
  const { A, C, blocking } = plan;
  for (const columns of split(
    { start: 0, end: C.columns },
    blocking.columns,
    blocking.tileColumns,
  )) {
    for (const depth of split({ start: 0, end: A.columns }, blocking.depth, 4)) {
      withScratch(() => {
        const right = packRight(plan, depth, columns);
        rowLoop(plan, right, depth, columns, accumulates || depth.start > 0);
      });
    }
  }
}

function packRight({ alpha, Bt, tau, blocking }: Plan, depth: Range, columns: Range): Block {
  const { tileColumns, rightStep, vector } = blocking;
  // A row of T·B needs the rows of B on either side.
  const halo = tau ? 1 : 0;
  const rows = {
    start: Math.max(0, depth.start - halo),
    end: Math.min(Bt.columns, depth.end + halo),
  };
  const count = rows.end - rows.start;
  const panels = Math.ceil((columns.end - columns.start) / tileColumns);
  const packed = scratch(Bt.dtype, roundUp(count, vector) * rightStep, panels);
  const coefficients = tau?.part(rows.start, 0, count - 1, 1) ?? packed;

  const work = 16 * packed.rows * panels;
  const pieces = split({ start: 0, end: panels }, Math.ceil(panels / threadsFor(work)), 1);
  parallel(pieces.length, work, (index) => {
    const { start, end } = pieces[index];
    const first = columns.start + start * tileColumns;
    const source = Bt.view(
      { start: first, end: Math.min(columns.end, first + (end - start) * tileColumns) },
      rows,
    );
    kernel.packRight(
      source,
      coefficients,
      packed.part(0, start, packed.rows, end - start),
      alpha,
      halo,
    );
  });
  const skipped = (depth.start - rows.start) * rightStep;
  return packed.part(skipped, 0, packed.rows - skipped, panels);
}

function rowLoop(
  plan: Plan,
  right: Block,
  depth: Range,
  columns: Range,
  accumulates: boolean,
): void {
  const { A, C, region, blocking } = plan;
  const { tileRows, tileColumns, vector } = blocking;
  const { parts } = TRAITS[C.dtype];
  const k = depth.end - depth.start;
  const share = region.low >= 0 || region.high <= 0 ? 1 : 2;
  const work = share * parts * parts * C.rows * (columns.end - columns.start) * k;
  const threads = threadsFor(work);

  const panelLength = roundUp(k, vector) * tileRows * parts;
  const inCache = Math.floor(blocking.leftElements / panelLength);
  const forBalance = threads > 1 ? Math.ceil(C.rows / tileRows / (4 * threads)) : inCache;
  const panels = Math.max(1, Math.min(inCache, forBalance, Math.ceil(C.rows / tileRows)));
  const blocks = rowBlocks(plan, panels * tileRows);
  const packed = scratch(C.dtype, panelLength, panels * (threads > 1 ? blocks.length : 1));

  parallel(blocks.length, threads > 1 ? work : 0, (index) => {
    const rows = blocks[index];
    // Only these panels of B reach the region in these rows.
    const first = Math.floor(Math.max(0, rows.start - region.high - columns.start) / tileColumns);
    const start = columns.start + first * tileColumns;
    const end = Math.min(columns.end, rows.end - region.low);
    if (start >= end) return;
    const left = packed.part(0, threads > 1 ? index * panels : 0, panelLength, panels);
    const shift = start - rows.start;
    kernel.packLeft(A.view(rows, depth), left);
    kernel.multiplyPacked(
      left,
      right.part(0, first, right.rows, right.columns - first),
      C.view(rows, { start, end }),
      k,
      +accumulates,
      region.low + shift,
      region.high + shift,
    );
  });
}

/** The row blocks, widest first so that threads finish together. */
function rowBlocks({ C, region, blocking }: Plan, height: number): Range[] {
  const { vector, tileRows } = blocking;
  const isLower = region.low >= 0;
  // The tip of a lower triangle costs next to nothing as a block, and aligns all the others.
  const isAlignable = isLower && C.columnStride % vector === 0;
  const tip = isAlignable ? Math.min(C.rows, roundUp(C.offset, vector) - C.offset) : 0;
  const blocks = split({ start: tip, end: C.rows }, height, tileRows);
  if (tip > 0) blocks.unshift({ start: 0, end: tip });
  return isLower ? blocks.reverse() : blocks;
}
