import type { Block } from "@ltlt/kernels/internal";
import { LtltError, type VectorInput } from "@ltlt/matrix";
import { isComplexValue, isIndex, isList, show, TRAITS } from "@ltlt/matrix/internal";

/**
 * Copies row i into a contiguous vector, without yet checking that it is finite. A complex row may
 * also come as 2n interleaved numbers.
 */
export function copyRow(row: VectorInput, i: number, target: Block): void {
  const { parts } = TRAITS[target.dtype];
  const n = target.rows;
  if (!isList(row) || (row.length !== n && row.length !== n * parts)) {
    const got = isList(row) ? row.length : show(row);
    throw new LtltError("SHAPE", `expected row ${i} to have ${n} entries, got ${got}`, { row: i });
  }
  const { data } = target.store;
  const start = target.offset * parts;
  const step = row.length === n ? parts : 1;
  if (step === 1 && (row instanceof Float64Array || row instanceof Float32Array)) {
    data.set(row, start);
    return;
  }
  for (let j = 0, at = start; j < row.length; j++, at += step) {
    const value = row[j];
    if (typeof value === "number") {
      data[at] = value;
      if (step === 2) data[at + 1] = 0;
    } else if (step === 2 && isComplexValue(value)) {
      data[at] = value.re;
      data[at + 1] = value.im;
    } else {
      throw badEntry(row, i, j, target);
    }
  }
}

/** Checks that the copy of row i is finite, and returns its largest real or imaginary part. */
export function checkRow(row: VectorInput, i: number, target: Block): number {
  const { parts } = TRAITS[target.dtype];
  const { data } = target.store;
  const [n, start] = [target.rows, target.offset * parts];
  const step = row.length === n ? parts : 1;
  let largest = 0;
  for (let at = start; at < start + n * parts; at++) {
    const size = Math.abs(data[at]);
    if (size <= largest) continue;
    if (!Number.isFinite(size)) throw badEntry(row, i, Math.floor((at - start) / step), target);
    largest = size;
  }
  return largest;
}

function badEntry(row: VectorInput, i: number, j: number, { dtype, rows }: Block): LtltError {
  const column = row.length === rows ? j : j >> 1;
  const isMistyped = isComplexValue(row[j]) && (TRAITS[dtype].parts === 1 || row.length !== rows);
  return new LtltError(
    isMistyped ? "BAD_OPTION" : "NOT_FINITE",
    `row ${i} has ${show(row[j])} at column ${column}; entries must be finite ${dtype} values`,
    { row: i, column },
  );
}

export function checkIndex(index: number, order: number): void {
  if (isIndex(index, order)) return;
  throw new LtltError("SHAPE", `expected an index from 0 to ${order - 1}, got ${show(index)}`);
}

export function notSkew(row: number, column: number, found: string): LtltError {
  return new LtltError("NOT_SKEW", `the change is not skew-symmetric: ${found}`, { row, column });
}
