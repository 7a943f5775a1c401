import type { Planes } from "@ltlt/kernels/internal";
import { TRAITS } from "@ltlt/matrix/internal";

/** The columns of one panel. */
export const PANEL_WIDTH = 32;
/** A column of so many digits is worth a kernel call. */
const LONG = 256;

/** Each pair of columns (l, x) becomes (x, −l), so that Σ l·xᵀ − x·lᵀ = pairs·twistedᵀ. `twisted` may be `pairs` itself. */
export function twist(pairs: Planes, twisted: Planes): Planes {
  if (pairs !== twisted && pairs.rows * pairs.count >= LONG) {
    const columnOf = (P: Planes, j: number): Planes => P.part(0, j, P.rows, 1);
    for (let j = 0; j < pairs.columns; j++)
      columnOf(twisted, j).assign(columnOf(pairs, j ^ 1), j % 2 === 0 ? 1 : -1);
    return twisted;
  }
  const [from, to, { count }] = [pairs.block, twisted.block, pairs];
  const [source, target] = [from.store.data, to.store.data];
  const { parts } = TRAITS[from.dtype];
  const length = from.rows * parts;
  const [gap, otherGap] = [count * from.columnStride * parts, count * to.columnStride * parts];
  for (let first = 0; first < from.columns; first += 2 * count) {
    for (let column = first; column < first + count; column++) {
      const a = from.position(0, column) * parts;
      const b = to.position(0, column) * parts;
      for (let k = 0; k < length; k++) {
        const l = source[a + k];
        target[b + k] = source[a + gap + k];
        target[b + otherGap + k] = -l;
      }
    }
  }
  return twisted;
}
