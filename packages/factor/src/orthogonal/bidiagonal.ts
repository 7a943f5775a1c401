// The singular values of a real bidiagonal matrix by implicit QR, after Golub and Kahan, and with
// Demmel and Kahan's zero shift, which keeps tiny values to nearly all their digits.
import { LtltError } from "@ltlt/matrix";

/** Hears that B's lines a = i and b = i + 1 become c·a + s·b and c·b − s·a. */
export type Rotate = (side: "rows" | "columns", i: number, c: number, s: number) => void;

const TOLERANCE = 4 * Number.EPSILON;
/** Beside a largest entry near 1, this is too close to underflow to work with. */
const NEGLIGIBLE = 2 ** -1000;
/** A shift costs the least value about ε times the largest, which is too much below this ratio. */
const SHIFTABLE = 1e-6;
const SWEEPS_PER_VALUE = 100;

function rotationOf(f: number, g: number): [c: number, s: number, r: number] {
  const size = Math.abs(f) + Math.abs(g);
  if (g === 0) return [1, 0, f];
  const [x, y] = [f / size, g / size];
  const length = Math.sqrt(x * x + y * y);
  return [x / length, y / length, length * size];
}

/**
 * Makes B diagonal by rotations, and leaves that diagonal in d, unsorted and with signs. B has d on
 * its diagonal and e below it; it has one more row than columns if e is as long as d.
 */
export function diagonalize(d: Float64Array, e: Float64Array, rotate: Rotate): void {
  // From here on, e lies above the diagonal.
  for (let i = 0; i < e.length; i++) {
    const [c, s, r] = rotationOf(d[i], e[i]);
    rotate("rows", i, c, s);
    d[i] = r;
    if (i + 1 === d.length) break;
    e[i] = s * d[i + 1];
    d[i + 1] *= c;
  }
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
    if (spread < SHIFTABLE) sweepUnshifted(d, e, first, last, rotate);
    else sweepShifted(d, e, first, last, rotate);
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

function sweepUnshifted(
  d: Float64Array,
  e: Float64Array,
  first: number,
  last: number,
  rotate: Rotate,
): void {
  let [c, rowC, rowS] = [1, 1, 0];
  for (let i = first; i < last; i++) {
    const [nextC, s, r] = rotationOf(d[i] * c, e[i]);
    c = nextC;
    if (i > first) e[i - 1] = rowS * r;
    [rowC, rowS, d[i]] = rotationOf(rowC * r, d[i + 1] * s);
    rotate("columns", i, c, s);
    rotate("rows", i, rowC, rowS);
  }
  const corner = d[last] * c;
  d[last] = corner * rowC;
  e[last - 1] = corner * rowS;
}

function sweepShifted(
  d: Float64Array,
  e: Float64Array,
  first: number,
  last: number,
  rotate: Rotate,
): void {
  // The lesser singular value of the last 2×2 block.
  const [p, q] = [Math.abs(d[last - 1]), Math.abs(d[last])];
  const shift = p * ((2 * q) / (Math.hypot(p + q, e[last - 1]) + Math.hypot(p - q, e[last - 1])));
  let f = (Math.abs(d[first]) - shift) * (Math.sign(d[first]) + shift / d[first]);
  let bulge = e[first];
  for (let i = first; i < last; i++) {
    const [c, s, r] = rotationOf(f, bulge);
    if (i > first) e[i - 1] = r;
    const [link, next] = [c * e[i] - s * d[i], c * d[i + 1]];
    const [rowC, rowS, diagonal] = rotationOf(c * d[i] + s * e[i], s * d[i + 1]);
    d[i] = diagonal;
    f = rowC * link + rowS * next;
    d[i + 1] = rowC * next - rowS * link;
    if (i + 1 < last) {
      bulge = rowS * e[i + 1];
      e[i + 1] *= rowC;
    }
    rotate("columns", i, c, s);
    rotate("rows", i, rowC, rowS);
  }
  e[last - 1] = f;
}
