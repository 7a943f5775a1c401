import {
  demand,
  Element,
  type Int,
  kernel,
  type Lanes,
  loop,
  type Operand,
  sweep,
  times,
} from "@ltlt/kernelgen";
import { combineColumns, dotColumns, inColumnGroups } from "../inlined/columns";
import { REGION, rowsIn } from "../inlined/region";
import { addSkewProduct } from "../inlined/skew-product";

/** More columns at once would be more streams than the hardware prefetches. */
const COLUMNS_AT_ONCE = 32;

function addProduct(A: Operand, x: Operand, y: Operand, alpha: Element): void {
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

/** y += α·A·x */
export const gemv = kernel(
  { A: "in", x: "strided in", y: "out", alpha: "element" },
  ({ A, x, y, alpha }) => {
    demand(x.holds(A.columns), y.holds(A.rows));
    addProduct(A, x, y, alpha);
  },
);

/** y += α·Aᵀ·x */
export const gemvTransposed = kernel(
  { A: "in", x: "in", y: "strided out", alpha: "element" },
  ({ A, x, y, alpha }) => {
    demand(x.holds(A.rows), y.holds(A.columns));
    inColumnGroups(A.columns, (j, size) => {
      const columns = times(size, (c) => A.at(0, j.add(c)));
      for (const [c, dot] of dotColumns(columns, x.origin, { from: 0, to: A.rows }).entries()) {
        const at = y.at(j.add(c));
        at.put(at.get().add(alpha.mul(dot)));
      }
    });
  },
);

/** w := T·x, where T is skew tridiagonal with subdiagonal `tau`. x must not be empty. */
function tridiagonalProduct(tau: Operand, x: Operand, w: Operand): void {
  const last = x.rows.sub(1);
  const carried = Element.of(0).variable();
  loop(0, last, (l) => {
    const t = tau.at(l).get();
    w.at(l).put(carried.sub(t.mul(x.at(l.add(1)).get())));
    carried.set(t.mul(x.at(l).get()));
  });
  w.at(last).put(carried);
}

/** w := T·x */
export const applyTridiagonal = kernel(
  { tau: "strided in", x: "strided in", w: "out" },
  ({ tau, x, w }) => {
    demand(x.holds(2), w.holds(x.rows), tau.holds(x.rows.sub(1)));
    tridiagonalProduct(tau, x, w);
  },
);

/**
 * The left-looking column step: X[j+1:, j] −= L[j+1:, s..j]·T(s, j)·L[j, s..j]ᵀ, for 0 < s < j.
 * Column k of L lies in column k − 1 of X. `w` is workspace.
 */
export const leftColumn = kernel(
  { X: "out", tau: "in", w: "out", s: "int", j: "int" },
  ({ X, tau, w, s, j }) => {
    const [below, known] = [X.rows.sub(j).sub(1), j.sub(s).add(1)];
    demand(s.gt(0), s.lt(j), X.holds(j.add(1), j.add(1)), tau.holds(j), w.holds(known));
    const T = tau.part(s, 0, known.sub(1), 1);
    tridiagonalProduct(T, X.part(j, s.sub(1), 1, known).transposed(), w);
    const L = X.part(j.add(1), s.sub(1), below, known);
    addProduct(L, w, X.part(j.add(1), j, below, 1), Element.of(-1));
  },
);

/** y += α·A·x for a skew A, of which one strict triangle is read, once. */
export const skmv = kernel(
  { A: "in", x: "in", y: "out", alpha: "element", isLower: "int" },
  ({ A, x, y, alpha, isLower }) => {
    const n = A.rows;
    demand(A.columns.eq(n), x.holds(n), y.holds(n));
    addSkewProduct(A, x, y, alpha, isLower);
  },
);

/** A += α·u·vᵀ + sign·α·x·yᵀ in a region, in one pass over A. */
export const ger2 = kernel(
  {
    A: "out",
    u: "in",
    v: "strided in",
    x: "in",
    y: "strided in",
    alpha: "element",
    sign: "real",
    ...REGION,
  },
  ({ A, u, v, x, y, alpha, sign, ...region }) => {
    demand(u.holds(A.rows), x.holds(A.rows), v.holds(A.columns), y.holds(A.columns));
    loop(0, A.columns, (j) => {
      const column = A.at(0, j);
      const first = alpha.mul(v.at(j).get()).splat();
      const second = alpha.scale(sign).mul(y.at(j).get()).splat();
      sweep(rowsIn(region, A, j), (span) => {
        const partial = first.addTimes(span.load(u.origin), span.load(column));
        span.store(column, second.addTimes(span.load(x.origin), partial));
      });
    });
  },
);
