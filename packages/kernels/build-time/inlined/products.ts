import { Element, type Int, type Lanes, loop, type Operand } from "@ltlt/kernelgen";
import { combineColumns } from "./columns";

/** More columns at once would be more streams than the hardware prefetches. */
const COLUMNS_AT_ONCE = 32;

export function addProduct(A: Operand, x: Operand, y: Operand, alpha: Element): void {
  const factor = alpha.splat();
  const combination = {
    target: y.origin,
    weights: (l: Int) => [x.at(l).splat()],
    finish: (old: Lanes, sum: Lanes) => factor.addTimes(sum, old),
  };
  const rows = { from: 0, to: A.rows, alignTo: A.origin };
  const group = (first: Int): void =>
    combineColumns(A, rows, [first, first.add(COLUMNS_AT_ONCE).min(A.columns), 1], [combination]);
  loop(0, A.columns, group, COLUMNS_AT_ONCE);
}

/** w := T·x, where T is skew tridiagonal with subdiagonal `tau`. x must not be empty. */
export function tridiagonalProduct(tau: Operand, x: Operand, w: Operand): void {
  const last = x.rows.sub(1);
  const [carried, entry] = [Element.of(0).variable(), x.at(0).get().variable()];
  const place = x.origin.variable();
  loop(0, last, (l) => {
    place.advance(x.rowStride);
    const [t, next] = [tau.at(l).get(), place.get()];
    w.at(l).put(carried.sub(t.mul(next)));
    carried.set(t.mul(entry));
    entry.set(next);
  });
  w.at(last).put(carried);
}
