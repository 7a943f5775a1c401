/** A mismatch above this share of the largest entry is no round-off, and a tolerance would hide a mistake. */
const GROSS = 0.1;

/** The largest parts of a matrix's two halves and of their mismatch, from which advice follows. */
export class HalfSizes {
  private lower = 0;
  private upper = 0;
  private mismatch = 0;

  /** From two arrays that would be equal if the matrix were skew-symmetric. */
  static of(lower: ArrayLike<number>, negatedUpper: ArrayLike<number>): HalfSizes {
    const sizes = new HalfSizes();
    for (let at = 0; at < lower.length; at++) {
      sizes.note(
        Math.abs(lower[at]),
        Math.abs(negatedUpper[at]),
        Math.abs(lower[at] - negatedUpper[at]),
      );
    }
    return sizes;
  }

  get largest(): number {
    return Math.max(this.lower, this.upper);
  }

  note(lower: number, upper: number, mismatch: number): void {
    this.lower = Math.max(this.lower, lower);
    this.upper = Math.max(this.upper, upper);
    this.mismatch = Math.max(this.mismatch, mismatch);
  }

  /** The message of `NOT_SKEW`, for the entries that were `found` to differ. */
  advice(found: string): string {
    const problem = `the matrix is not skew-symmetric: ${found}`;
    if (this.lower === 0 || this.upper === 0) {
      const half = this.lower === 0 ? "upper" : "lower";
      return `${problem}; only the ${half} half is filled, so set triangle to "${half}" (--triangle ${half})`;
    }
    if (this.mismatch > GROSS * this.largest)
      return `${problem}; if one half is right, set triangle (--triangle) to read that alone`;
    // Rounding to two digits loses at most a twentieth.
    const passing = ((1.06 * this.mismatch) / this.largest).toPrecision(2);
    return (
      `${problem}; if this is round-off, raise tolerance (--tolerance ${passing}), ` +
      "or set triangle (--triangle) to read one half"
    );
  }
}
