import type { ValueList } from "../values";

/**
 * Tells whether the lines of a flat list are the rows of a matrix, as in MATLAB, or only the lines over
 * which a vector is wrapped, as NumPy prints it.
 */
export class LineRows {
  private count = 0;
  private rows = 0;
  private width = 0;
  private line = 0;
  private hasCommas = false;
  private mayBeRows = true;

  /** Notes an entry, and whether a comma or the bracket stands before it. */
  add(line: number, isSeparated: boolean): void {
    if (line === this.line) this.hasCommas ||= isSeparated;
    else {
      if (this.rows === 1) this.width = this.count;
      if (this.rows > 0) this.mayBeRows &&= !isSeparated && this.count === this.rows * this.width;
      [this.line, this.rows] = [line, this.rows + 1];
    }
    this.count++;
  }

  /** For the limits, while the list is being read. */
  leastShape(): [rows: number, columns: number] {
    return this.mayBeRows && this.rows > 1 ? [this.rows, this.width] : [this.count, 1];
  }

  /** With spaces alone between the entries, only a square with a zero diagonal counts as rows. */
  shapeOf(values: ValueList): [rows: number, columns: number] {
    const { rows, width, count } = this;
    const isFull = this.mayBeRows && rows > 1 && count === rows * width;
    let isSquare = isFull && rows === width;
    for (let i = 0; isSquare && i < rows; i++) isSquare = values.isZeroAt(i * (width + 1));
    return isSquare || (isFull && this.hasCommas) ? [rows, width] : [count, Math.min(count, 1)];
  }
}
