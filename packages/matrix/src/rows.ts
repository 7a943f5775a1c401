import { allocateStorage, type Dtype, isComplexValue, isStorageOf, TRAITS } from "./dtype";
import { LtltError, show } from "./error";
import type { StridedInput } from "./input";
import { isList, notANumber } from "./layout";

/** The rows of a `ForeignMatrix`; any other input as it is. */
export function rowsOfForeign<Input>(input: Input): Input | unknown[] {
  const methods = input as { to2DArray?: unknown; toArray?: unknown; size?: unknown } | undefined;
  const convert = methods?.to2DArray ?? (typeof methods?.size === "function" && methods.toArray);
  return typeof convert === "function" ? convert.call(input) : input;
}

/** Copies nested rows into a flat row-major array. One complex entry makes the matrix complex. */
export function flattenRows(rows: readonly unknown[]): StridedInput {
  checkRectangular(rows);
  const isSingle = rows.length > 0 && rows.every((row) => isStorageOf("float32", row));
  return flatten(rows, isSingle ? "float32" : "float64");
}

export function checkRectangular(
  rows: readonly unknown[],
): asserts rows is readonly ArrayLike<unknown>[] {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (!isList(row)) {
      const message = `expected row ${i} to be an array, got ${show(row)}`;
      throw new LtltError("SHAPE", `${message}; give flat data as { data, shape }`, { row: i });
    }
    const expected = (rows[0] as ArrayLike<unknown>).length;
    if (row.length !== expected) {
      const message = `row ${i} has ${row.length} entries, but row 0 has ${expected}`;
      throw new LtltError("SHAPE", message, { row: i });
    }
  }
}

function flatten(rows: readonly ArrayLike<unknown>[], dtype: Dtype): StridedInput {
  const columns = rows.length === 0 ? 0 : rows[0].length;
  const { parts } = TRAITS[dtype];
  const data = allocateStorage(dtype, rows.length * columns);
  for (let i = 0, at = 0; i < rows.length; i++) {
    const row = rows[i];
    for (let j = 0; j < columns; j++, at += parts) {
      const value = row[j];
      if (typeof value === "number") data[at] = value;
      else if (!isComplexValue(value)) throw notANumber(`row ${i}, column ${j}`, value);
      else if (parts === 1) return flatten(rows, "complex128");
      else {
        data[at] = value.re;
        data[at + 1] = value.im;
      }
    }
  }
  return { data, shape: [rows.length, columns], dtype };
}
