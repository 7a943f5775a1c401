// FLAME's notation, for index ranges: partition, repartition, move on.
import type { Range } from "@ltlt/kernels/internal";

export type { Range };

/** The indices from `start` up to, but without, `end`. */
export function range(start: number, end: number): Range {
  return { start, end: Math.max(start, end) };
}

/** The indices from `first` to `last`, both included. */
export function through(first: number, last: number): Range {
  return range(first, last + 1);
}

/** The thick lines of the paper's figures: the columns before `middle` are eliminated. */
export interface Partition {
  readonly middle: number;
  /** Where the traversal ends. */
  readonly end: number;
}

/** The thin lines: the columns that one iteration eliminates. */
export interface Repartition {
  readonly panel: Range;
  /** `panel.start`, the paper's index 1, or a. */
  readonly first: number;
  /** `panel.end`, the index that follows the panel: the paper's index 3, or e. */
  readonly next: number;
}

export function partition({ start, end }: Range): Partition {
  return { middle: start, end };
}

export function repartition({ middle, end }: Partition, width: number): Repartition {
  const next = Math.min(middle + width, end);
  return { panel: range(middle, next), first: middle, next };
}

export function moveOn({ end }: Partition, { next }: Repartition): Partition {
  return { middle: next, end };
}
