import type { Scalar } from "@ltlt/matrix";
import * as kernel from "../../generated/kernels";
import { type Block, transfer } from "../block";
import { engine } from "../engine/current";
import { changing, direct } from "../engine/scratch";
import { ALL, mirrored, type Region } from "./region";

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

/** to := sign·from, in a region. */
export function copy(from: Block, to: Block, region: Region = ALL, sign: 1 | -1 = 1): void {
  changingColumns(to, region, (target, { low, high }, isTransposed) => {
    kernel.copy(direct(isTransposed ? from.transposed() : from), target, sign, low, high);
  });
}

/** to := from, at least in a region, for a lasting `to` with contiguous columns. */
export function copyOut(from: Block, to: Block, region: Region = ALL): void {
  if (engine().reaches(to.store)) kernel.copy(from, to, 1, region.low, region.high);
  else transfer(from, to);
}

/** C := β·C in a region. With β = 0, what C held does not matter. */
export function scale(C: Block, beta: Scalar, region: Region = ALL): void {
  if (beta === 1) return;
  changingColumns(C, region, (target, { low, high }) => kernel.scale(target, beta, low, high));
}
