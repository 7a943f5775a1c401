// A border is extra indices that are never pivots. With border rows z and w, the entry where they
// cross ends up as ±zᵀ·X⁻¹·w, which shows how ill-conditioned X is.
import {
  type Element,
  type Lanes,
  machine,
  type Pointer,
  type Real,
  real,
  Splat,
} from "@ltlt/kernelgen";

/** Entries of two border rows at a pivot pair (p, q): z[p]/τ, z[q], w[p]/τ and w[q]. */
export type Crossing = readonly [zp: Element, zq: Element, wp: Element, wq: Element];

/** Adds a pivot pair's share to the entry where two border rows cross. */
export function addToCorner(corner: Pointer, [zp, zq, wp, wq]: Crossing): void {
  corner.put(corner.get().add(wp.mul(zq).sub(wq.mul(zp))));
}

/**
 * Rounds away what is negligible beside `size`: below about 2⁻⁴⁵³ of it, or 2⁻⁶⁰ in single
 * precision. Products of what remains are not subnormal, which would take a hundred times as long.
 */
export function flusher(size: Lanes = real(1).splat()): (v: Lanes) => Lanes {
  const offset = size.mul(real(machine().realBytes === 8 ? 2 ** -400 : 2 ** -36).splat());
  return (v) => v.add(offset).sub(offset);
}

/** For multipliers, and for entries beside `largest`. Above 2⁸⁰⁰, both can be 2⁴⁴⁰ times as fine, with the same products. */
export function flushers(largest: Real): [(v: Lanes) => Lanes, (v: Lanes) => Lanes] {
  const fineness =
    machine().realBytes === 8 ? largest.gt(2 ** 800).chooseReal(2 ** -440, 1) : real(1);
  return [flusher(fineness.splat()), flusher(largest.mul(fineness).splat())];
}

/** One element, after a change that is written for vectors. */
export function splatAfter(change: (v: Lanes) => Lanes, x: Element): Splat {
  return Splat.ofFilled(change(x.fill()));
}
