import { TRAITS } from "@ltlt/matrix/internal";
import * as kernel from "../../generated/kernels";
import type { Block } from "../block";
import { roundUp } from "../engine/engine";
import { alongside, threadsFor } from "../threads/parallel";
import { pieceOf } from "./strips";

/** The rows that the kernel rotates at once take at most this. */
const ROTATED_BYTES = 512;
/** Enough for the others to take over a part of the calling thread's share. */
const STRIPS_PER_THREAD = 6;

/** The operands of the kernel `rotateColumns`. */
export interface Rotations {
  readonly Q: Block;
  readonly list: Block;
}

/**
 * Applies batches of rotations in turn. Those of one batch are for different matrices of one height. A batch may
 * be made while the one before is applied, so making it must call no kernel, and must leave that one alone.
 */
export function rotateColumns(batches: Iterator<readonly Rotations[]>): void {
  for (let next = batches.next(); !next.done; ) {
    const batch = next.value;
    const { dtype, rows } = batch[0].Q;
    const { bytes } = TRAITS[dtype];
    const work = batch.reduce((sum, { list }) => sum + bytes * rows * list.columns, 0);
    const threads = threadsFor(work);
    const wanted = threads > 1 ? (STRIPS_PER_THREAD * threads) / batch.length : 1;
    const height = roundUp(Math.max(1, rows / wanted), ROTATED_BYTES / bytes);
    const strips = Math.ceil(rows / height);
    const pieces = batch.length * strips;
    const rotateStrip = (task: number): void => {
      const piece = pieceOf(task, pieces, threads);
      const [{ Q, list }, first] = [batch[Math.floor(piece / strips)], (piece % strips) * height];
      kernel.rotateColumns(Q.part(first, 0, Math.min(height, rows - first), Q.columns), list);
    };
    next = alongside(() => batches.next(), pieces, work, rotateStrip);
  }
}
