import { TRAITS } from "@ltlt/matrix/internal";
import * as kernel from "../../generated/kernels";
import type { Block } from "../block";
import { changing, direct, scratch, withScratch } from "../engine/scratch";
import { parallel } from "../threads/parallel";
import { copy, passWork } from "./copy";
import { multiply } from "./product";
import { ALL } from "./region";
import { inStrips } from "./strips";

/** Below this order substitution is as fast as a packed product. */
const LEAF_ORDER = 128;
/** A multiple of the rows that the kernels take at once. */
const STRIP_ROWS = 64;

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

function solveLeaf(A: Block, { isUpper, isUnit, isResultUpper }: Triangular, Z: Block): void {
  // Read backwards, a lower triangle is an upper one.
  const ordered = (B: Block): Block => (isUpper ? B : B.everyColumn(B.columns - 1, -1));
  const U = ordered(ordered(A).transposed()).transposed();
  withScratch(() => {
    const target = Z.hasContiguousColumns ? Z : scratch(Z.dtype, Z.rows, Z.columns);
    if (target !== Z) copy(Z, target);
    const { parts } = TRAITS[Z.dtype];
    const high = isResultUpper ? Z.rows - Z.columns : ALL.high;
    const work = parts * parts * Z.rows * Z.columns * Z.columns;
    inStrips(Z.rows, STRIP_ROWS, work, (first, count) =>
      kernel.solveUpper(U, ordered(target.part(first, 0, count, Z.columns)), +isUnit, high - first),
    );
    if (target !== Z) copy(target, Z);
  });
}

/** Y := Z·T⁻¹ for a skew tridiagonal T of even order, and direct blocks with contiguous columns. */
export function solveTridiagonal(tau: Block, Z: Block, Y: Block): void {
  withScratch(() => {
    const subdiagonal = direct(tau);
    inStrips(Z.rows, STRIP_ROWS, 2 * passWork(Z), (first, count) => {
      const rowsOf = (B: Block): Block => B.part(first, 0, count, B.columns);
      kernel.solveTridiagonal(subdiagonal, rowsOf(Z), rowsOf(Y));
    });
  });
}

/**
 * The same for an upper triangular Z, but of each `height` rows of Y only the part from their
 * diagonal block on. The height is even, so the zeros before the block do not count.
 */
export function solveTridiagonalUpper(tau: Block, Z: Block, Y: Block, height: number): void {
  const n = Z.rows;
  withScratch(() => {
    const subdiagonal = direct(tau);
    parallel(Math.ceil(n / height), passWork(Z), (stair) => {
      const first = stair * height;
      const partOf = (B: Block): Block =>
        B.part(first, first, Math.min(height, n - first), n - first);
      kernel.solveTridiagonal(subdiagonal.part(first, 0, n - first - 1, 1), partOf(Z), partOf(Y));
    });
  });
}
