import { LtltError, Matrix, type Triangle } from "@ltlt/matrix";
import { checkFinite, isIndex, show } from "@ltlt/matrix/internal";
import * as kernel from "../../generated/kernels";
import { Block } from "../block";
import { contiguous, withScratch } from "../engine/scratch";
import { OUTCOME } from "../outcome";
import {
  asColumn,
  isLower,
  Operands,
  type OutputMatrix,
  type Vector,
  vectorAsMatrix,
} from "./operands";

/**
 * The first index of the entry with the largest modulus, from 0, or −1 for an empty vector.
 * Unlike BLAS it uses the true modulus of complex entries. NaN and infinity give `NOT_FINITE`.
 */
export function iamax(x: Vector): number {
  const matrix = Matrix.from(vectorAsMatrix(x));
  const vector = asColumn("iamax", "x", Block.of(matrix));
  if (vector.isEmpty) return -1;
  const row = withScratch(() => kernel.iamax(contiguous(vector)));
  if (row === OUTCOME.NOT_FINITE) checkFinite(matrix, "x");
  return row;
}

/** Swaps rows i and j, and columns i and j, of the skew matrix in one strict triangle of A. */
export function symmetricSwap(triangle: Triangle, A: OutputMatrix, i: number, j: number): void {
  const operands = Operands.writing("symmetricSwap", "A", A);
  const n = operands.order();
  const X = isLower(triangle) ? operands.output : operands.output.transposed();
  if (!(isIndex(i, n) && isIndex(j, n))) {
    const message = `symmetricSwap: expected indices from 0 to ${n - 1}, got ${show(i)} and ${show(j)}`;
    throw new LtltError("SHAPE", message);
  }
  if (i !== j) withScratch(() => kernel.symmetricSwap(X, Math.min(i, j), Math.max(i, j)));
}
