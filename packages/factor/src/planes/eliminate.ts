// The Pfaffian-only loop in planes, on a front: a strict lower triangle whose first indices alone can be pivots.
import { addProduct, Planes, RADIX, STRICTLY_LOWER, withScratch } from "@ltlt/kernels/internal";
import { TRAITS } from "@ltlt/matrix/internal";
import { zeroPlanes } from "./digits";
import { PANEL_WIDTH, twist } from "./pairs";
import { divide, PivotProduct } from "./pivots";
import { Swaps } from "./swaps";

/** A pivot is at least this fraction of the largest entry of its column. */
const THRESHOLD = 0.25;
/** Up to this size an entry multiplies exactly, and its reciprocal has enough digits. */
const LARGEST_ENTRY = 2 ** 10;

export class PlanesElimination {
  readonly product = new PivotProduct();
  /** A bound on the entries of the pairs so far. */
  growth = 2;

  get hasOverflowed(): boolean {
    return this.growth > LARGEST_ENTRY;
  }

  /**
   * Eliminates as many of F's first `complete` indices as find a partner, and returns their count. Columns j
   * and j + 1 become a pair (l, x) below its corner, and `labels` is swapped along. Undefined if a column is
   * zero, or too large.
   */
  eliminate(F: Planes, labels: Int32Array, complete: number): number | undefined {
    const { rows: n, count } = F;
    const work = Planes.scratch(F.block.dtype, n, 1, count);
    const swaps = new Swaps(F, labels);
    // Invariant: from column j on, F lacks the pairs in columns first:j.
    let [first, j, candidates] = [0, 0, complete];
    while (j < candidates && j + 1 < complete) {
      const below = n - j - 1;
      const column = work.part(0, 0, below, 1).assign(F.part(j + 1, j, below, 1));
      addPairs(F, first, j, j, column);
      const partner = partnerIn(column, complete - j - 1);
      if (partner === undefined || !this.admits(column)) return undefined;
      if (partner < 0) {
        swaps.swap(j, --candidates);
        continue;
      }
      swaps.swap(j + 1, j + 1 + partner);
      const [corner, tau] = [F.part(j, j, 2, 1), column.part(partner, 0, 1, 1)];
      this.product.take(tau, corner);
      tau.assign(column.part(0, 0, 1, 1));
      const [l, x] = [F.part(j + 2, j, below - 1, 1), F.part(j + 2, j + 1, below - 1, 1)];
      divide(column.part(1, 0, below - 1, 1), corner, l);
      addPairs(F, first, j, j + 1, x);
      if (!this.admits(x)) return undefined;
      j += 2;
      if (j - first < PANEL_WIDTH) continue;
      updateRest(F, first, j);
      swaps.retire(j);
      first = j;
    }
    updateRest(F, first, j);
    swaps.settle();
    return j;
  }

  private admits({ block }: Planes): boolean {
    const { data } = block.store;
    const { parts } = TRAITS[block.dtype];
    for (let at = block.offset * parts; at < (block.offset + block.rows) * parts; at++)
      if (Math.abs(data[at]) >= this.growth) this.growth = Math.abs(data[at]) + 1;
    return !this.hasOverflowed;
  }
}

/** Adds the pairs in columns first:end to `target`, which is column j below the diagonal. */
function addPairs(F: Planes, first: number, end: number, j: number, target: Planes): void {
  withScratch(() => {
    const weights = Planes.scratch(F.block.dtype, 1, end - first, F.count);
    const A = F.part(j + 1, first, target.rows, end - first);
    addProduct({ sign: 1, A, B: twist(F.part(j, first, 1, end - first), weights) }, target);
  });
}

function updateRest(F: Planes, first: number, end: number): void {
  withScratch(() => {
    const rest = F.rows - end;
    const A = F.part(end, first, rest, end - first);
    const B = twist(A, Planes.scratch(F.block.dtype, rest, A.columns, F.count));
    addProduct({ sign: 1, A, B }, F.part(end, end, rest, rest), STRICTLY_LOWER);
  });
}

/** The largest of the first `complete` rows; −1 if it is too small, and undefined if the column is zero. */
function partnerIn(column: Planes, complete: number): number | undefined {
  const { block, count } = column;
  const p = zeroPlanes(column);
  if (p === count) return undefined;
  const { data } = block.store;
  const { parts } = TRAITS[block.dtype];
  const [top, next] = [block.position(0, p) * parts, block.position(0, p + 1) * parts];
  let [best, pivot, largest] = [0, 0, 0];
  for (let k = 0; k < block.rows * parts; k++) {
    const size = Math.abs(data[top + k] + (p + 1 < count ? data[next + k] / RADIX : 0));
    if (size > largest) largest = size;
    if (size <= pivot || k >= complete * parts) continue;
    best = k;
    pivot = size;
  }
  return pivot > THRESHOLD * largest ? Math.floor(best / parts) : -1;
}
