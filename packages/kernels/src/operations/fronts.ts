// What passes between a front and its child. All blocks are strict lower triangles.
import * as kernel from "../../generated/kernels";
import type { Block } from "../block";
import { passWork } from "./copy";
import { inStrips } from "./strips";

/** An entry that is found by its indices costs as much as so many that are copied. */
const GATHER_COST = 3;

/** Adds a child's Schur complement C to the front F. `runs` is as in the kernel. */
export function extendAdd(C: Block, F: Block, runs: Block): void {
  inStrips(C.columns, 1, passWork(C), (first, count) =>
    kernel.extendAdd(C, F, runs, first, first + count),
  );
}

/** C := the skew matrix M, on the indices in the real parts of `places`. */
export function gatherSkew(M: Block, places: Block, C: Block): void {
  inStrips(C.columns, 1, GATHER_COST * passWork(C), (first, count) =>
    kernel.gatherSkew(M, places, C, first, first + count),
  );
}
