import { applyPairs, type Block, frontPanel, scratch } from "@ltlt/kernels/internal";
import type { Dtype } from "@ltlt/matrix";
import { re, TRAITS } from "@ltlt/matrix/internal";
import type { Front } from "./assemble";

/** Up to this order, a trailing matrix is updated without packing. */
const SMALL_ORDER = 78;
/** The rows of the kernel's state. */
const [CANDIDATES, BORDER_ROWS, LARGEST, GROWTH] = [0, 1, 2, 3];

function panelWidth(order: number): number {
  return order < 400 ? 32 : order < 1000 ? 48 : 64;
}

/** Eliminates as many of a front's complete places as find a partner. */
export class Pivoter {
  /** A column for the kernel to work in, its state, and the labels. */
  private work: Block;
  private before = new Int32Array(0);

  constructor(
    private readonly dtype: Dtype,
    private readonly borderRows: number,
    private readonly largest: number,
  ) {
    this.work = this.reserve(256, 0);
  }

  get growth(): number {
    return re(this.work.get(GROWTH, 1));
  }

  set growth(growth: number) {
    this.work.set(GROWTH, 1, growth);
  }

  /** Puts the pivots into `factors`, and reorders the places. Returns a kernel's `OUTCOME` if it stops. */
  eliminate(front: Front, factors: Block): number | undefined {
    const { F, complete, places } = front;
    if (F.rows > this.work.rows) this.work = this.reserve(2 * F.rows, this.growth);
    const [work, labels] = [
      this.work.part(0, 0, this.work.rows, 2),
      this.work.part(0, 2, complete, 1),
    ];
    const { parts } = TRAITS[this.dtype];
    for (let k = 0; k < complete; k++) labels.store.data[(labels.offset + k) * parts] = k;
    work.set(CANDIDATES, 1, complete);

    let first = 0;
    for (let isFull = true; isFull && first + 1 < complete; ) {
      // The border must not decide anything, or asking for an estimate would change the result.
      const left = places.length - first;
      const pairs = Math.min(panelWidth(left), complete - first) >> 1;
      const isSmall = left - 2 * pairs <= SMALL_ORDER;
      const end = frontPanel(
        F,
        labels,
        factors.part(first / 2, 0, pairs, 1),
        work,
        first,
        +isSmall,
      );
      if (end < 0) return end;
      const rest = F.rows - end;
      if (!isSmall)
        applyPairs(
          F.part(end, end, rest, rest),
          F.part(end, first, rest, end - first),
          places.length - end,
        );
      isFull = end === first + 2 * pairs;
      first = end;
    }
    front.eliminated = first;
    const { before } = this;
    for (let k = 0; k < complete; k++) before[k] = places[k];
    for (let k = 0; k < complete; k++)
      places[k] = before[labels.store.data[(labels.offset + k) * parts]];
    return undefined;
  }

  private reserve(rows: number, growth: number): Block {
    const work = scratch(this.dtype, rows, 3);
    work.set(BORDER_ROWS, 1, this.borderRows);
    work.set(LARGEST, 1, this.largest);
    work.set(GROWTH, 1, growth);
    this.before = new Int32Array(rows);
    return work;
  }
}
