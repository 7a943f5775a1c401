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
  const finding = glance(entries, entries.offset, largest);
  if (finding !== undefined) return finding;

  const n = entries.rows;
  const figures = figuresFor(n);
  const count = tally(entries, new Lines({ entries, halfWidth: n }), figures);
  let spread = 1;
  for (let i = 0; i < n; i++) {
    if (figures.most[i] === 0) return "singular";
    spread *= largest / figures.least[i];
    figures.keys[i] = Math.abs(figures.keys[i]);
  }
  if (hasRepeatedRow(entries, entries.offset, figures.keys)) return "singular";
  // No term of the Pfaffian is below largest^(n/2) / √spread, so that bounds what scaling can gain.
  if (n <= SMALL_ORDER && spread * TRAITS[entries.dtype].epsilon <= 1) return "flat";
  onNone(figures.most, count);
  return undefined;
}

/**
 * The first part of `inspect`, which settles a matrix whose rows are all at least half strong. The matrix
 * is laid out like `entries`, but starts at `offset`, so that a batch needs no object for each member.
 */
export function glance(entries: Block, offset: number, largest: number): Finding {
  const { keys } = figuresFor(entries.rows);
  if (!isMostlyStrong(entries, offset, largest / STRONG, keys)) return undefined;
  const { data } = entries.store;
  const { parts } = TRAITS[entries.dtype];
  const down = entries.rowStride * parts;
  keys[0] = 0;
  for (let i = 1, at = offset * parts + down; i < entries.rows; i++, at += down)
    keys[i] = Math.abs(data[at]);
  return hasRepeatedRow(entries, offset, keys) ? "singular" : "flat";
}

function isMostlyStrong(
  entries: Block,
  offset: number,
  strong: number,
  weak: Float64Array,
): boolean {
  const n = entries.rows;
  const { data } = entries.store;
  const { parts } = TRAITS[entries.dtype];
  const last = parts - 1;
  const isByRows = Math.abs(entries.columnStride) < Math.abs(entries.rowStride);
  const step = (isByRows ? entries.columnStride : entries.rowStride) * parts;
  const lineStep = (isByRows ? entries.rowStride : entries.columnStride) * parts;
  let isCounting = false;
  // The longest lines come first, as one of them is often enough to tell.
  for (let line = 0; line < n; line++) {
    const i = isByRows ? n - 1 - line : line;
    const end = isByRows ? i : n;
    for (
      let j = isByRows ? 0 : i + 1, at = offset * parts + i * lineStep + j * step;
      j < end;
      j++, at += step
    ) {
      if (Math.abs(data[at]) >= strong || Math.abs(data[at + last]) >= strong) continue;
      for (let k = 0; !isCounting && k < n; k++) weak[k] = 1;
      isCounting = true;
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
    const weight = weights[i];
    let checksum = keys[i];
    let ownLeast = least[i];
    let ownMost = most[i];
    for (let j = lines.start(i), at = lines.at(i, j); j < end; j++, at += step) {
      const re = data[at];
      const im = isComplex ? data[at + 1] : 0;
      const size = Math.abs(re) + Math.abs(im);
      if (size === 0) continue;
      count++;
      if (size < ownLeast) ownLeast = size;
      if (size > ownMost) ownMost = size;
      if (size < least[j]) least[j] = size;
      if (size > most[j]) most[j] = size;
      // Products with a subnormal number are slow.
      if (size < 2 ** -900) continue;
      checksum += (re + im) * weights[j];
      keys[j] -= (re + im) * weight;
    }
    keys[i] = checksum;
    least[i] = ownLeast;
    most[i] = ownMost;
  }
  return count;
}

function hasRepeatedRow(entries: Block, offset: number, keys: Float64Array): boolean {
  if (entries.rows > SMALL_ORDER && areDistinct(keys.slice(0, entries.rows))) return false;
  for (let i = 1; i < entries.rows; i++) {
    const key = keys[i];
    for (let j = 0; j < i; j++) if (keys[j] === key && repeats(entries, offset, j, i)) return true;
  }
  return false;
}

function areDistinct(keys: Float64Array): boolean {
  return keys.sort().every((key, i) => i === 0 || key !== keys[i - 1]);
}

/** Whether rows a < b are equal, or opposite. */
function repeats(entries: Block, offset: number, a: number, b: number): boolean {
  const { data } = entries.store;
  const { parts } = TRAITS[entries.dtype];
  const down = entries.rowStride * parts;
  const across = entries.columnStride * parts;
  // Sums of sizes, which are zero just if every term is.
  let difference = 0;
  let sum = 0;
  for (let origin = offset * parts; origin < (offset + 1) * parts; origin++) {
    if (data[origin + b * down + a * across] !== 0) return false;
    for (let j = 0; j < entries.rows && (difference === 0 || sum === 0); j++) {
      if (j === a || j === b) continue;
      const x =
        j < a ? data[origin + a * down + j * across] : -data[origin + j * down + a * across];
      const y =
        j < b ? data[origin + b * down + j * across] : -data[origin + j * down + b * across];
      difference += Math.abs(x - y);
      sum += Math.abs(x + y);
    }
  }
  return difference === 0 || sum === 0;
}
