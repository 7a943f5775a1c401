import { type Block, lasting } from "@ltlt/kernels/internal";
import type { Dtype, Scalar, VectorInput } from "@ltlt/matrix";
import {
  add,
  divide,
  isFiniteScalar,
  isZero,
  largestPart,
  show,
  TRAITS,
} from "@ltlt/matrix/internal";
import { checkRatio, type Move, type State } from "./move";
import { checkIndex, checkRow, copyRow, notSkew } from "./read-row";
import { replaceRow } from "./triangle";

/**
 * Row i becomes a, and column i becomes −a. With m = M[:, i] the ratio is ρ = aᵀ·m, and the inverse
 * gains m·xᵀ − x·mᵀ, where x = (M·a + eᵢ)/ρ. One object serves all of a walker's row moves.
 */
export class RowMove implements Move {
  ratio: Scalar = 1;
  private index = 0;
  /** The columns m and a, and ρ. */
  private proposed: Block;
  /** Takes a row while it is checked, so that a bad one leaves the last proposal whole. */
  private incoming: Block;
  private readonly oldRow: Block;

  constructor(
    dtype: Dtype,
    readonly order: number,
  ) {
    const vectors = lasting(dtype, order, 7);
    this.proposed = vectors.part(0, 0, order, 3);
    this.incoming = vectors.part(0, 3, order, 3);
    this.oldRow = vectors.column(6);
  }

  propose({ inverse }: State, i: number, row: VectorInput, tolerance: number): void {
    checkIndex(i, this.order);
    const vectors = this.incoming;
    const a = vectors.column(1);
    copyRow(row, i, a);
    const diagonal = a.get(i);
    if (!isZero(diagonal) && largestPart(diagonal) > tolerance * checkRow(row, i, a)) {
      const found = `entry ${i} of row ${i} is on the diagonal and must be 0, got ${show(diagonal)}`;
      throw notSkew(i, i, found);
    }
    a.set(i, 0, 0);
    inverse.column(i, vectors);
    // An entry that is not finite shows in the ratio, even times zero.
    const ratio = vectors.get(0, 2);
    if (!isFiniteScalar(ratio)) checkRow(row, i, a);
    checkRatio(ratio);

    this.incoming = this.proposed;
    this.proposed = vectors;
    this.index = i;
    this.ratio = ratio;
  }

  cancellation(): number {
    const { proposed } = this;
    const { data } = proposed.store;
    const { parts } = TRAITS[proposed.dtype];
    const [m, a] = [proposed.position(0, 0) * parts, proposed.position(0, 1) * parts];
    let sum = 0;
    for (let k = 0; k < this.order * parts; k++) {
      sum += Math.abs(data[m + k] * data[a + k]);
      if (parts === 2) sum += Math.abs(data[m + k] * data[a + (k ^ 1)]);
    }
    return sum / largestPart(this.ratio);
  }

  changeMatrix({ A }: State): void {
    replaceRow(A, this.index, this.proposed.column(1), this.oldRow);
  }

  restoreMatrix({ A }: State): void {
    replaceRow(A, this.index, this.oldRow, this.proposed.column(1));
  }

  updateInverse({ inverse }: State): void {
    const { index: i, proposed } = this;
    const x = inverse.nextX();
    const reciprocal = divide(1, this.ratio);
    inverse.times(reciprocal, proposed.column(1), x);
    x.set(i, 0, add(x.get(i), reciprocal));
    inverse.add(proposed.column(0));
  }
}
