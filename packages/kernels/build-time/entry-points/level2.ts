import { demand, kernel, loop, sweep, times } from "@ltlt/kernelgen";
import { dotColumns, inColumnGroups } from "../inlined/columns";
import { addProduct, tridiagonalProduct } from "../inlined/products";
import { REGION, rowsIn } from "../inlined/region";
import { addSkewProduct } from "../inlined/skew-product";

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

/** w := T·x */
export const applyTridiagonal = kernel(
  { tau: "strided in", x: "strided in", w: "out" },
  ({ tau, x, w }) => {
    demand(x.holds(2), w.holds(x.rows), tau.holds(x.rows.sub(1)));
    tridiagonalProduct(tau, x, w);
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
