import type { Scalar } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import * as kernel from "../../generated/kernels";
import { type Block, transfer } from "../block";
import { engine } from "../engine/current";
import { changing, direct } from "../engine/scratch";
import { parallel } from "../threads/parallel";
import { ALL, mirrored, type Region } from "./region";
import { inStrips } from "./strips";

/** Lets `change` work on a form of C with contiguous columns: Cᵀ if `isTransposed`. */
export function changingColumns(
  C: Block,
  region: Region,
  change: (target: Block, region: Region, isTransposed: boolean) => void,
): void {
  if (C.isEmpty) return;
  changing(C, (target) => {
    if (target.hasContiguousColumns) change(target, region, false);
    else change(target.transposed(), mirrored(region), true);
  });
}

/** Strips of so many columns keep the tiles of a transposing copy whole. */
const STRIP_UNIT = 16;

/** What a pass over a block is worth in flops. */
export function passWork({ dtype, rows, columns }: Block): number {
  return rows * columns * TRAITS[dtype].bytes;
}

/** to := sign·from, in a region. */
export function copy(from: Block, to: Block, region: Region = ALL, sign: 1 | -1 = 1): void {
  changingColumns(to, region, (target, targetRegion, isTransposed) =>
    copyColumns(direct(isTransposed ? from.transposed() : from), target, targetRegion, sign),
  );
}

/** to := from, at least in a region, for a lasting `to` with contiguous columns. */
export function copyOut(from: Block, to: Block, region: Region = ALL): void {
  if (engine().reaches(to.store)) copyColumns(from, to, region, 1);
  else transfer(from, to);
}

/** `copyOut` for each block of a list. */
export function copyAllOut(from: readonly Block[], to: readonly Block[], region: Region): void {
  const isReached = to.every(({ store }) => engine().reaches(store));
  const work = isReached ? to.reduce((sum, block) => sum + passWork(block), 0) : 0;
  parallel(to.length, work, (k) => copyOut(from[k], to[k], region));
}

function copyColumns(from: Block, to: Block, { low, high }: Region, sign: 1 | -1): void {
  const { rows } = to;
  inStrips(to.columns, STRIP_UNIT, passWork(to), (j, count) =>
    kernel.copy(from.part(0, j, rows, count), to.part(0, j, rows, count), sign, low + j, high + j),
  );
}

/** C := β·C in a region. With β = 0, what C held does not matter. */
export function scale(C: Block, beta: Scalar, region: Region = ALL): void {
  if (beta === 1) return;
  changingColumns(C, region, (target, { low, high }) =>
    inStrips(target.columns, STRIP_UNIT, passWork(target), (j, count) =>
      kernel.scale(target.part(0, j, target.rows, count), beta, low + j, high + j),
    ),
  );
}

/** Multiplies each column of a direct block by its factor. */
export function scaleColumns(C: Block, factors: readonly Scalar[]): void {
  inStrips(C.columns, 1, passWork(C), (first, count) => {
    for (let j = first; j < first + count; j++)
      if (factors[j] !== 1) kernel.scale(C.column(j), factors[j], ALL.low, ALL.high);
  });
}

/** to[:, j] := signs[j]·from[:, sources[j]], for direct blocks. */
export function gatherColumns(
  from: Block,
  sources: readonly number[],
  signs: readonly number[],
  to: Block,
): void {
  inStrips(to.columns, 1, passWork(to), (first, count) => {
    for (let j = first; j < first + count; j++)
      kernel.copy(from.column(sources[j]), to.column(j), signs[j], ALL.low, ALL.high);
  });
}
