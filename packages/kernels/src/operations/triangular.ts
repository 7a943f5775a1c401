import * as kernel from "../../generated/kernels";
import type { Block } from "../block";
import { changing, direct, scratch, withScratch } from "../engine/scratch";
import { parallel } from "../threads/parallel";
import { copy } from "./copy";
import { multiply } from "./product";

/** Below this order substitution is as fast as a packed product. */
const LEAF_ORDER = 32;
/** A leaf works on this many rows at a time, which stay in the cache. */
const LEAF_ROWS = 256;

/** Which triangle of a matrix counts, and whether ones stand in for its diagonal. */
export interface Triangular {
  readonly isUpper: boolean;
  readonly isUnit: boolean;
  /** With `isUpper`: Z is zero below the diagonal that ends in its last corner, and so is the result. */
  readonly isResultUpper?: boolean;
}

/** Z := Z·A⁻¹ for a triangular A. */
export function solveTriangular(A: Block, form: Triangular, Z: Block): void {
  if (!Z.isEmpty) changing(Z, (target) => solveByHalves(direct(A), form, target));
}

function solveByHalves(A: Block, form: Triangular, Z: Block): void {
  const n = A.rows;
  if (n <= LEAF_ORDER) {
    solveLeaf(A, form, Z);
    return;
  }
  const middle = Math.ceil(n / 2 / LEAF_ORDER) * LEAF_ORDER;
  const halves = [
    { start: 0, end: middle },
    { start: middle, end: n },
  ];
  const [first, second] = form.isUpper ? halves : halves.reverse();
  const rows = { start: 0, end: Z.rows };
  const filled = { start: 0, end: Z.rows - (form.isResultUpper ? n - middle : 0) };
  solveByHalves(A.view(first, first), form, Z.view(filled, first));
  multiply(
    { alpha: -1, A: Z.view(filled, first), B: A.view(first, second) },
    1,
    Z.view(filled, second),
  );
  solveByHalves(A.view(second, second), form, Z.view(rows, second));
}

function solveLeaf(A: Block, { isUpper, isUnit }: Triangular, Z: Block): void {
  // Read backwards, a lower triangle is an upper one.
  const ordered = (B: Block): Block => (isUpper ? B : B.everyColumn(B.columns - 1, -1));
  const U = ordered(ordered(A).transposed()).transposed();
  withScratch(() => {
    const target = Z.hasContiguousColumns ? Z : scratch(Z.dtype, Z.rows, Z.columns);
    if (target !== Z) copy(Z, target);
    parallel(Math.ceil(Z.rows / LEAF_ROWS), 4 * Z.rows * Z.columns ** 2, (index) => {
      const first = index * LEAF_ROWS;
      const rows = target.part(first, 0, Math.min(LEAF_ROWS, Z.rows - first), Z.columns);
      kernel.solveUpper(U, ordered(rows), +isUnit);
    });
    if (target !== Z) copy(target, Z);
  });
}
