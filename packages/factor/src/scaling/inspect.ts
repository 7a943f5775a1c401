import type { Block } from "@ltlt/kernels/internal";
import type { Storage } from "@ltlt/matrix";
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
  /** Only up to `SMALL_ORDER`. */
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
 * `placesIn(entries)` saves it time.
 */
export function glance(
  entries: Block,
  offset: number,
  largest: number,
  places?: Int32Array,
): Finding {
  const { keys } = figuresFor(entries.rows);
  const { data } = entries.store;
  const { parts } = TRAITS[entries.dtype];
  const strong = largest / STRONG;
  const isClear =
    places !== undefined && hasFewWeak(data, offset * parts, places, strong, entries.rows);
  if (!isClear && !isMostlyStrong(entries, offset, strong, keys)) return undefined;
  const down = entries.rowStride * parts;
  keys[0] = 0;
  for (let i = 1, at = offset * parts + down; i < entries.rows; i++, at += down)
    keys[i] = Math.abs(data[at]);
  return hasRepeatedRow(entries, offset, keys) ? "singular" : "flat";
}

/** Where the real parts of the strict lower triangle lie, from the block's start. */
export function placesIn(entries: Block): Int32Array {
  const { rows: n, rowStride, columnStride } = entries;
  const { parts } = TRAITS[entries.dtype];
  const places = new Int32Array((n * (n - 1)) / 2);
  for (let i = 1, k = 0; i < n; i++)
    for (let j = 0; j < i; j++) places[k++] = (i * rowStride + j * columnStride) * parts;
  return places;
}

/** Whether there are too few weak real parts to fill half of even one row, beside its diagonal. */
function hasFewWeak(
  data: Storage,
  start: number,
  places: Int32Array,
  strong: number,
  order: number,
): boolean {
  let count = 1;
  for (let k = 0; k < places.length; k++) count += +(Math.abs(data[start + places[k]]) < strong);
  return 2 * count <= order;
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
  const isSmall = n <= SMALL_ORDER;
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
      if (isSmall && size < ownLeast) ownLeast = size;
      if (size > ownMost) ownMost = size;
      if (isSmall && size < least[j]) least[j] = size;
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
  keys.sort();
  for (let i = 1; i < keys.length; i++) if (keys[i] === keys[i - 1]) return false;
  return true;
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
