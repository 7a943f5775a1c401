import { allocateStorage, type Dtype, isComplexValue, isStorageOf, TRAITS } from "./dtype";
import { LtltError, show } from "./error";
import type { StridedInput } from "./input";
import { isList, notANumber } from "./layout";

interface Foreign {
  readonly to2DArray?: unknown;
  readonly toArray?: unknown;
  readonly size?: unknown;
  readonly dimension?: number;
  get(index: number): unknown;
}

/** The rows of a `ForeignMatrix`, of which a vector is one column; any other input as it is. */
export function rowsOfForeign<Input>(input: Input): Input | unknown[] {
  const foreign = input as Foreign | undefined;
  if (foreign?.dimension === 1 && typeof foreign.get === "function")
    return Array.from({ length: Number(foreign.size) }, (_, i) => [foreign.get(i)]);
  const convert = foreign?.to2DArray ?? (typeof foreign?.size === "function" && foreign.toArray);
  if (typeof convert !== "function") return input;
  const rows: unknown[] = convert.call(input);
  return isList(rows[0]) ? rows : rows.map((entry) => [entry]);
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
      else if (!isComplexValue(value))
        throw notANumber(`row ${i}, column ${j}`, value, { row: i, column: j });
      else if (parts === 1) return flatten(rows, "complex128");
      else {
        data[at] = value.re;
        data[at + 1] = value.im;
      }
    }
  }
  return { data, shape: [rows.length, columns], dtype };
}
