import { Block } from "@ltlt/kernels/internal";
import { LtltError } from "@ltlt/matrix";
import { isFiniteScalar, isZero, show } from "@ltlt/matrix/internal";
import { forEachEntry, type Lower } from "../scaling/lower";

/** The n×n view whose entry (i, j) is band[diagonal + i − j][j]. It is valid inside the band alone. */
export function asSquare(band: Block, diagonal: number): Block {
  const { store, columns: n, rowStride, columnStride } = band;
  return new Block(store, band.position(diagonal, 0), n, n, rowStride, columnStride - rowStride);
}

/** The lower triangle of sign times the matrix, with its true width. */
export interface CheckedBand extends Lower {
  readonly sign: 1 | -1;
  readonly largest: number;
  /** The entries that are not zero. */
  readonly count: number;
}

export function checkedBand(band: Block, isUpper: boolean): CheckedBand {
  if (band.rows === 0)
    throw new LtltError("SHAPE", "expected band storage with a row for the diagonal");
  const diagonal = isUpper ? band.rows - 1 : 0;
  for (let column = 0; column < band.columns; column++) {
    const value = band.get(diagonal, column);
    if (isZero(value)) continue;
    throw new LtltError(
      isFiniteScalar(value) ? "NOT_SKEW" : "NOT_FINITE",
      `row ${diagonal} of ${isUpper ? "upper" : "lower"} band storage is the diagonal and must be ` +
        `zero, but has ${show(value)} in column ${column}; check the triangle option`,
      { row: diagonal, column },
    );
  }
  const square = asSquare(band, diagonal);
  const entries = isUpper ? square.transposed() : square;
  let halfWidth = 0;
  let largest = 0;
  let count = 0;
  forEachEntry({ entries, halfWidth: band.rows - 1 }, (i, j, re, im) => {
    halfWidth = Math.max(halfWidth, i - j);
    count++;
    largest = Math.max(largest, Math.abs(re), Math.abs(im));
    if (Number.isFinite(re) && Number.isFinite(im)) return;
    const [row, column] = isUpper ? [diagonal + j - i, i] : [i - j, j];
    const message = `the band has ${show(band.get(row, column))} at (${row}, ${column}); entries must be finite`;
    throw new LtltError("NOT_FINITE", message, { row, column });
  });
  // Upper storage is read as the lower triangle of Aᵀ = −A.
  return { entries, halfWidth, largest, count, sign: isUpper ? -1 : 1 };
}
