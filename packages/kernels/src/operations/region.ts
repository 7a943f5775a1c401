/** The entries (i, j) with low ≤ i − j ≤ high. */
export interface Region {
  readonly low: number;
  readonly high: number;
}

/** Beyond any order, and far from overflowing a 32-bit index. */
const FAR = 2 ** 30;

export const ALL: Region = { low: -FAR, high: FAR };
export const LOWER: Region = { low: 0, high: FAR };
export const UPPER: Region = { low: -FAR, high: 0 };
export const STRICTLY_LOWER: Region = { low: 1, high: FAR };
export const STRICTLY_UPPER: Region = { low: -FAR, high: -1 };

export function mirrored({ low, high }: Region): Region {
  return { low: -high, high: -low };
}
