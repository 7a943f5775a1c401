// The singular values of a real bidiagonal matrix by implicit QR, after Golub and Kahan, and with
// Demmel and Kahan's zero shift, which keeps tiny values to nearly all their digits.
import type { Range } from "@ltlt/kernels/internal";
import { LtltError } from "@ltlt/matrix";

/** For a sweep over B's rows or columns: lines a = i and b = i + 1 become c·a + s·b and c·b − s·a. */
interface Angles {
  readonly c: Float64Array;
  readonly s: Float64Array;
}

/** Rotations for i = start, …, end − 1. The next sweep overwrites its angles. */
export interface Sweep extends Range {
  readonly side: "rows" | "columns";
  readonly angles: Angles;
}

/** B's diagonal, the entries above it, and the angles of the last sweep. */
interface Iteration {
  readonly d: Float64Array;
  readonly e: Float64Array;
  readonly rows: Angles;
  readonly columns: Angles;
}

const TOLERANCE = 4 * Number.EPSILON;
/** Beside a largest entry near 1, this is too close to underflow to work with. */
const NEGLIGIBLE = 2 ** -1000;
/** A shift costs the least value about ε times the largest, which is too much below this ratio. */
const SHIFTABLE = 1e-6;
const SWEEPS_PER_VALUE = 100;

/** Below this size squares may underflow, and so are scaled up. None overflows, as B's entries are near 1 at most. */
const [TINY, RESCUE] = [2 ** -300, 2 ** 600];

/** (c, s)·r = (f, g). With one `return`, V8 does not allocate the result. */
function rotationOf(f: number, g: number): { c: number; s: number; r: number } {
  const isTiny = Math.abs(f) + Math.abs(g) < TINY;
  const x = isTiny ? f * RESCUE : f;
  const y = isTiny ? g * RESCUE : g;
  const length = Math.sqrt(x * x + y * y);
  const r = isTiny ? length / RESCUE : length;
  return { c: g === 0 ? 1 : x / length, s: g === 0 ? 0 : y / length, r: g === 0 ? f : r };
}

/**
 * Makes B diagonal by the sweeps that it yields, and leaves that diagonal in d, unsorted and with signs. B has d on
 * its diagonal and e below it; it has one more row than columns if e is as long as d.
 */
export function* diagonalize(d: Float64Array, e: Float64Array): Generator<Sweep, void> {
  const [rows, columns] = [0, 1].map(() => ({
    c: new Float64Array(e.length),
    s: new Float64Array(e.length),
  }));
  const iteration = { d, e, rows, columns };
  // From here on, e lies above the diagonal.
  for (let i = 0; i < e.length; i++) {
    const { c, s, r } = rotationOf(d[i], e[i]);
    rows.c[i] = c;
    rows.s[i] = s;
    d[i] = r;
    if (i + 1 === d.length) break;
    e[i] = s * d[i + 1];
    d[i + 1] *= c;
  }
  yield { side: "rows", start: 0, end: e.length, angles: rows };
  for (let last = d.length - 1, sweeps = 0; last > 0; ) {
    let first = last;
    while (first > 0 && Math.abs(e[first - 1]) > NEGLIGIBLE) first--;
    if (first === last) {
      last--;
      continue;
    }
    const spread = deflate(d, e, first, last);
    if (spread === undefined) continue;
    if (++sweeps > SWEEPS_PER_VALUE * (d.length + 10)) {
      throw new LtltError("BREAKDOWN", "the QR iteration of the canonical form does not converge");
    }
    if (spread < SHIFTABLE) sweepUnshifted(iteration, first, last);
    else sweepShifted(iteration, first, last);
    yield { side: "columns", start: first, end: last, angles: columns };
    yield { side: "rows", start: first, end: last, angles: rows };
  }
}

/** Zeroes an entry of e that is negligible beside the values near it, or else returns about least ÷ largest value. */
function deflate(
  d: Float64Array,
  e: Float64Array,
  first: number,
  last: number,
): number | undefined {
  let bound = Math.abs(d[first]);
  let [least, largest] = [bound, bound];
  for (let i = first; i < last; i++) {
    const link = Math.abs(e[i]);
    if (link <= TOLERANCE * bound || (i === last - 1 && link <= TOLERANCE * Math.abs(d[last]))) {
      e[i] = 0;
      return undefined;
    }
    bound = Math.abs(d[i + 1]) * (bound / (bound + link));
    least = Math.min(least, bound);
    largest = Math.max(largest, link, Math.abs(d[i + 1]));
  }
  return least / largest;
}

function sweepUnshifted({ d, e, rows, columns }: Iteration, first: number, last: number): void {
  let [c, rowC, rowS] = [1, 1, 0];
  for (let i = first; i < last; i++) {
    const column = rotationOf(d[i] * c, e[i]);
    if (i > first) e[i - 1] = rowS * column.r;
    const row = rotationOf(rowC * column.r, d[i + 1] * column.s);
    d[i] = row.r;
    columns.c[i] = c = column.c;
    columns.s[i] = column.s;
    rows.c[i] = rowC = row.c;
    rows.s[i] = rowS = row.s;
  }
  const corner = d[last] * c;
  d[last] = corner * rowC;
  e[last - 1] = corner * rowS;
}

function sweepShifted({ d, e, rows, columns }: Iteration, first: number, last: number): void {
  // The lesser singular value of the last 2×2 block.
  const [p, q] = [Math.abs(d[last - 1]), Math.abs(d[last])];
  const shift = p * ((2 * q) / (Math.hypot(p + q, e[last - 1]) + Math.hypot(p - q, e[last - 1])));
  let f = (Math.abs(d[first]) - shift) * (Math.sign(d[first]) + shift / d[first]);
  let bulge = e[first];
  for (let i = first; i < last; i++) {
    const { c, s, r } = rotationOf(f, bulge);
    if (i > first) e[i - 1] = r;
    const link = c * e[i] - s * d[i];
    const next = c * d[i + 1];
    const row = rotationOf(c * d[i] + s * e[i], s * d[i + 1]);
    d[i] = row.r;
    f = row.c * link + row.s * next;
    d[i + 1] = row.c * next - row.s * link;
    if (i + 1 < last) {
      bulge = row.s * e[i + 1];
      e[i + 1] *= row.c;
    }
    columns.c[i] = c;
    columns.s[i] = s;
    rows.c[i] = row.c;
    rows.s[i] = row.s;
  }
  e[last - 1] = f;
}
