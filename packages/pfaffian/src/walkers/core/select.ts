import { freshMatrix, repeatable, withScratch } from "@ltlt/kernels/internal";
import type { Dtype, Matrix, Storage } from "@ltlt/matrix";
import type { Table } from "./table";

/** A copy of one of the table's matrices, times a sign, on the first `count` of some indices. */
export function selected<D extends Dtype>(
  table: Table,
  which: "given" | "derived",
  indices: Int32Array,
  count: number,
  sign: 1 | -1 = 1,
): Matrix<D> {
  const result = freshMatrix(table.dtype as D, count, count);
  const { parts } = table;
  const fill = (): void => {
    const full = table.full(which);
    const [from, to]: Storage[] = [full.store.data, result.data];
    // A row of a skew matrix is minus its column.
    for (let i = 0, at = 0; i < count; i++) {
      const top = full.position(0, indices[i]) * parts;
      for (let j = 0; j < count; j++) {
        for (let part = 0; part < parts; part++)
          to[at++] = 0 - sign * from[top + indices[j] * parts + part];
      }
    }
  };
  repeatable(() => withScratch(fill));
  return result;
}
