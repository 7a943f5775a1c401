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
  const carried = Element.of(0).variable();
  loop(0, last, (l) => {
    const t = tau.at(l).get();
    w.at(l).put(carried.sub(t.mul(x.at(l.add(1)).get())));
    carried.set(t.mul(x.at(l).get()));
  });
  w.at(last).put(carried);
}
