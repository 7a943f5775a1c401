import { type Block, exchangeRows, type Planes, symmetricSwap } from "@ltlt/kernels/internal";

/** Swaps the indices of a front. A walk along a row is slow, so finished columns wait for one pass at the end. */
export class Swaps {
  /** The columns before this are finished. */
  private first = 0;
  /** Each plane from there on. */
  private live: Block[];
  /** Each finished panel, with the swaps that it has had. */
  private readonly retired: { panel: Planes; had: number }[] = [];
  /** Two indices for each swap. */
  private readonly made: number[] = [];

  constructor(
    private readonly F: Planes,
    private readonly labels: Int32Array,
  ) {
    this.live = this.livePlanes();
  }

  swap(a: number, b: number): void {
    if (a === b) return;
    const { first, labels } = this;
    for (const plane of this.live) symmetricSwap(plane, a - first, b - first);
    [labels[a], labels[b]] = [labels[b], labels[a]];
    this.made.push(a, b);
  }

  /** Declares that the columns before `end` are not read again. */
  retire(end: number): void {
    const { F, first } = this;
    this.retired.push({ panel: F.part(0, first, F.rows, end - first), had: this.made.length });
    this.first = end;
    this.live = this.livePlanes();
  }

  /** Makes the swaps that were put off, inside `withScratch`. */
  settle(): void {
    for (const { panel, had } of this.retired) exchangeRows(panel.block, this.made.slice(had));
  }

  private livePlanes(): Block[] {
    const { F, first } = this;
    const rest = F.part(first, first, F.rows - first, F.rows - first);
    return Array.from({ length: F.count }, (_, p) => rest.plane(p));
  }
}
