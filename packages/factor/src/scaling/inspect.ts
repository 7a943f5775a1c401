import type { Block } from "@ltlt/kernels/internal";
import { TRAITS } from "@ltlt/matrix/internal";
import { probe } from "./estimate";
import { Lines } from "./lower";

/**
 * - "singular": a row is zero, or repeats another one up to its sign.
 * - "flat": balancing cannot gain much, so whatever is lost is lost by cancellation.
 */
export type Finding = "singular" | "flat" | undefined;

/** An entry within this factor of the largest is strong. */
const STRONG = 128;
/** Up to this order, entries of like size cannot multiply up to anything that underflows. */
const SMALL_ORDER = 128;

/** A number for each row. Equal rows have equal keys. */
interface RowFigures {
  readonly keys: Float64Array;
  readonly least: Float64Array;
  readonly most: Float64Array;
  readonly weights: Float64Array;
}

/** Kept between calls, as a batch may need them for every member. */
let kept: RowFigures | undefined;

function figuresFor(order: number): RowFigures {
  if (kept !== undefined && kept.keys.length >= order) return kept;
  const [keys, least, most, weights] = [0, 1, 2, 3].map(() => new Float64Array(order));
  kept = { keys, least, most, weights: weights.map((_, i) => probe(i, 0)) };
  return kept;
}

/**
 * Looks at a dense strict lower triangle for the common reasons not to balance it. If it finds none,
 * `onNone` gets each row's largest entry and the count of entries that are not zero.
 */
export function inspect(
  entries: Block,
  largest: number,
  onNone: (most: Float64Array, count: number) => void,
): Finding {
  const n = entries.rows;
  const figures = figuresFor(n);
  const lines = new Lines({ entries, halfWidth: n });
  if (isMostlyStrong(entries, lines, largest / STRONG, figures.keys)) {
    const { data } = entries.store;
    const { parts } = TRAITS[entries.dtype];
    figures.keys[0] = 0;
    for (let i = 1; i < n; i++) figures.keys[i] = Math.abs(data[entries.position(i, 0) * parts]);
    return hasRepeatedRow(entries, figures.keys) ? "singular" : "flat";
  }

  const count = tally(entries, lines, figures);
  let spread = 1;
  for (let i = 0; i < n; i++) {
    if (figures.most[i] === 0) return "singular";
    spread *= largest / figures.least[i];
    figures.keys[i] = Math.abs(figures.keys[i]);
  }
  if (hasRepeatedRow(entries, figures.keys)) return "singular";
  // No term of the Pfaffian is below largest^(n/2) / √spread, so that bounds what scaling can gain.
  if (n <= SMALL_ORDER && spread * TRAITS[entries.dtype].epsilon <= 1) return "flat";
  onNone(figures.most, count);
  return undefined;
}

/** Whether at least half of each row is strong. */
function isMostlyStrong(entries: Block, lines: Lines, strong: number, weak: Float64Array): boolean {
  const n = entries.rows;
  const { data } = entries.store;
  const { step } = lines;
  const last = TRAITS[entries.dtype].parts - 1;
  for (let i = 0; i < n; i++) weak[i] = 1;
  for (let i = 0; i < n; i++) {
    const end = lines.end(i);
    for (let j = lines.start(i), at = lines.at(i, j); j < end; j++, at += step) {
      if (Math.abs(data[at]) >= strong || Math.abs(data[at + last]) >= strong) continue;
      if (2 * ++weak[i] > n || 2 * ++weak[j] > n) return false;
    }
  }
  return true;
}

/** Fills in the figures, with checksums as keys, and counts the entries that are not zero. */
function tally(entries: Block, lines: Lines, { keys, least, most, weights }: RowFigures): number {
  const n = entries.rows;
  const { data } = entries.store;
  const { step } = lines;
  const isComplex = TRAITS[entries.dtype].parts === 2;
  for (let i = 0; i < n; i++) {
    keys[i] = 0;
    least[i] = Number.POSITIVE_INFINITY;
    most[i] = 0;
  }
  let count = 0;
  // Each checksum takes its terms in rising order, so equal rows get the same bits.
  for (let i = 0; i < n; i++) {
    const end = lines.end(i);
    let checksum = keys[i];
    for (let j = lines.start(i), at = lines.at(i, j); j < end; j++, at += step) {
      const im = isComplex ? data[at + 1] : 0;
      const size = Math.abs(data[at]) + Math.abs(im);
      if (size === 0) continue;
      count++;
      if (size < least[i]) least[i] = size;
      if (size < least[j]) least[j] = size;
      if (size > most[i]) most[i] = size;
      if (size > most[j]) most[j] = size;
      // Products with a subnormal number are slow.
      if (size < 2 ** -900) continue;
      checksum += (data[at] + im) * weights[j];
      keys[j] -= (data[at] + im) * weights[i];
    }
    keys[i] = checksum;
  }
  return count;
}

function hasRepeatedRow(entries: Block, keys: Float64Array): boolean {
  for (let i = 1; i < entries.rows; i++) {
    const key = keys[i];
    for (let j = 0; j < i; j++) if (keys[j] === key && repeats(entries, i, j)) return true;
  }
  return false;
}

function repeats(entries: Block, a: number, b: number): boolean {
  const { data } = entries.store;
  const { parts } = TRAITS[entries.dtype];
  let isEqual = true;
  let isOpposite = true;
  for (let j = 0; j < entries.rows && (isEqual || isOpposite); j++) {
    const first = (a > j ? entries.position(a, j) : entries.position(j, a)) * parts;
    const second = (b > j ? entries.position(b, j) : entries.position(j, b)) * parts;
    for (let part = 0; part < parts; part++) {
      const x = a === j ? 0 : a > j ? data[first + part] : -data[first + part];
      const y = b === j ? 0 : b > j ? data[second + part] : -data[second + part];
      isEqual &&= x === y;
      isOpposite &&= x === -y;
    }
  }
  return isEqual || isOpposite;
}
