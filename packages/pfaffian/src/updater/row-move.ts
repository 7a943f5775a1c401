import { type Block, gemv, lasting, transfer } from "@ltlt/kernels/internal";
import type { Dtype, Scalar, VectorInput } from "@ltlt/matrix";
import { add, divide, largestPart, show } from "@ltlt/matrix/internal";
import type { Move, State } from "./move";
import { checkIndex, notSkew, readRow } from "./read-row";
import { exchangeRow } from "./triangle";

/**
 * Row i becomes a, and column i becomes −a. With m = M[:, i] the ratio is ρ = aᵀ·m, and the inverse
 * gains m·xᵀ − x·mᵀ, where x = (M·a + eᵢ)/ρ. One object serves all of a walker's row moves.
 */
export class RowMove implements Move {
  ratio: Scalar = 1;
  private index = 0;
  private a: Block;
  /** Takes a row while it is checked, so that a bad one leaves the last proposal whole. */
  private incoming: Block;
  private readonly oldRow: Block;
  private readonly m: Block;
  private readonly x: Block;
  private readonly dot: Block;

  constructor(
    dtype: Dtype,
    readonly order: number,
  ) {
    const vectors = lasting(dtype, order, 6);
    [this.a, this.incoming, this.oldRow, this.m, this.x] = [0, 1, 2, 3, 4].map((j) =>
      vectors.column(j),
    );
    this.dot = vectors.part(0, 5, 1, 1);
  }

  propose({ inverse }: State, i: number, row: VectorInput, tolerance: number): void {
    const { incoming: a, m, dot } = this;
    checkIndex(i, this.order);
    const largest = readRow(row, i, a);
    if (largestPart(a.get(i)) > tolerance * largest) {
      throw notSkew(
        i,
        i,
        `entry ${i} of row ${i} is on the diagonal and must be 0, got ${show(a.get(i))}`,
      );
    }
    a.set(i, 0, 0);
    this.incoming = this.a;
    this.a = a;
    this.index = i;

    inverse.column(i, m);
    dot.set(0, 0, 0);
    gemv(1, m.transposed(), a, dot);
    this.ratio = dot.get(0);
  }

  changeMatrix({ A }: State): void {
    transfer(this.a, this.oldRow);
    exchangeRow(A, this.index, this.oldRow);
  }

  restoreMatrix({ A }: State): void {
    exchangeRow(A, this.index, this.oldRow);
  }

  updateInverse({ inverse }: State): void {
    const { index: i, m, x } = this;
    const reciprocal = divide(1, this.ratio);
    inverse.times(reciprocal, this.a, x);
    x.set(i, 0, add(x.get(i), reciprocal));
    inverse.add(m, x);
  }
}
