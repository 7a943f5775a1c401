import { type Block, scratch, skmv, withScratch } from "@ltlt/kernels/internal";
import { TRAITS } from "@ltlt/matrix/internal";
import type { DelayedInverse } from "./delayed-inverse";

/** An ill-conditioned matrix cannot meet the tolerance; it may err this much more than when fresh. */
const ALLOWED_GROWTH = 16;

/** Measures how far an updated inverse M has strayed, as max |A·M·x − x| for a fixed x. */
export class DriftMonitor {
  private freshResidual = 0;
  private freshSize = 0;
  private residual = 0;
  private size = 0;

  constructor(private readonly tolerance: number | undefined) {}

  /** Notes what a fresh inverse achieves. */
  calibrate(A: Block, inverse: DelayedInverse): void {
    this.measure(A, inverse);
    this.freshResidual = this.residual;
    this.freshSize = this.size;
  }

  hasDrifted(A: Block, inverse: DelayedInverse): boolean {
    this.measure(A, inverse);
    // As the inverse shrinks, so does what a fresh one would achieve.
    const attainable = this.freshResidual * Math.min(1, this.size / this.freshSize);
    return !(
      this.residual <= Math.max(this.tolerance ?? defaultTolerance(A), ALLOWED_GROWTH * attainable)
    );
  }

  private measure(A: Block, inverse: DelayedInverse): void {
    if (A.rows === 0) {
      this.residual = 0;
      this.size = 1;
      return;
    }
    withScratch(() => {
      const vectors = scratch(A.dtype, A.rows, 2);
      const x = vectors.column(0);
      const y = vectors.column(1);
      // Multiples of the golden ratio share no pattern with a lattice.
      for (let i = 0; i < x.rows; i++) x.set(i, 0, (((i + 1) * 0.6180339887498949) % 1) * 2 - 1);
      inverse.times(1, x, y);
      skmv(-1, A, y, x);
      this.residual = largestEntry(x);
      this.size = largestEntry(y);
    });
  }
}

/** Even a good matrix has a condition that grows as n, and sums whose round-off grows as √n. */
function defaultTolerance({ dtype, rows }: Block): number {
  const perUnit = TRAITS[dtype].Storage === Float64Array ? 2.5e-11 : 2.5e-6;
  return Math.min(1e-2, perUnit * rows ** 1.5);
}

function largestEntry({ store, offset, rows }: Block): number {
  const { parts } = TRAITS[store.dtype];
  let largest = 0;
  for (let at = offset * parts; at < (offset + rows) * parts; at++) {
    largest = Math.max(largest, Math.abs(store.data[at]));
  }
  return largest;
}
