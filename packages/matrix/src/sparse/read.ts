// The checks of sparse input.

import {
  DTYPES,
  type Dtype,
  isComplexValue,
  isStorageOf,
  readElement,
  type Storage,
  TRAITS,
} from "../dtype";
import { LtltError, show } from "../error";
import { HalfSizes } from "../half-sizes";
import type { VectorInput } from "../input";
import { isList } from "../layout";
import { isIndex } from "../matrix";
import { checkChoice } from "../options";
import { negate } from "../scalar";
import { type SkewOptions, skewTolerance } from "../skew";
import { type Compressed, type Entries, folded, forEachStored, mirrored } from "./compressed";

/** Indices are 32-bit, and each entry is stored twice. */
const LARGEST_COUNT = 2 ** 30 - 1;

type Named = readonly [name: string, list: ArrayLike<number>];

export function checkOrder(order: number): void {
  if (isIndex(order, LARGEST_COUNT)) return;
  const code = Number.isInteger(order) && order > 0 ? "TOO_LARGE" : "SHAPE";
  throw new LtltError(
    code,
    `expected the order to be an integer from 0, below 2^30, got ${show(order)}`,
  );
}

function checkList(name: string, list: unknown, length?: number): void {
  if (isList(list) && list.length === (length ?? Math.min(list.length, LARGEST_COUNT))) return;
  const got = isList(list) ? `length ${list.length}` : show(list);
  throw new LtltError(
    "SHAPE",
    `expected ${name} to be an array of length ${length ?? "below 2^30"}, got ${got}`,
  );
}

export function readEntries(
  order: number,
  rows: Named,
  columns: Named,
  [name, input]: readonly [string, VectorInput],
  wanted: Dtype | undefined,
): Entries {
  checkOrder(order);
  checkChoice("dtype", wanted, DTYPES);
  checkList(...rows);
  const count = rows[1].length;
  checkList(...columns, count);
  for (const [listName, list] of [rows, columns]) {
    for (let index = 0; index < count; index++) {
      if (isIndex(list[index], order)) continue;
      const message = `expected ${listName}[${index}] to be an index from 0 to ${order - 1}, got ${show(list[index])}`;
      throw new LtltError("SHAPE", message, { index });
    }
  }
  checkList(name, input);
  const hasObjects = Array.isArray(input) && input.some(isComplexValue);
  const dtype =
    wanted ?? (hasObjects ? "complex128" : isStorageOf("float32", input) ? "float32" : "float64");
  return {
    rows: rows[1],
    columns: columns[1],
    values: readValues(name, input, count, dtype),
    dtype,
  };
}

/** Complex values are `{ re, im }`, or twice as many numbers, interleaved. */
function readValues(name: string, input: VectorInput, count: number, dtype: Dtype): Storage {
  const { parts, Storage } = TRAITS[dtype];
  if (input.length !== count * parts) checkList(name, input, count);
  const step = input.length === count ? parts : 1;
  if (step === 1 && isStorageOf(dtype, input)) return input;
  const values = new Storage(count * parts);
  for (let index = 0; index < input.length; index++) {
    const value = input[index];
    if (typeof value === "number") values[index * step] = value;
    else if (step === 2 && isComplexValue(value)) values.set([value.re, value.im], 2 * index);
    else {
      const message = `expected a ${dtype} value at ${name}[${index}], got ${show(value)}`;
      throw new LtltError("NOT_FINITE", message, { index });
    }
  }
  return values;
}

function checkFiniteEntries(
  { rows, columns, values, dtype }: Entries,
  isRead: (i: number, j: number) => boolean,
): void {
  const { parts } = TRAITS[dtype];
  for (let at = 0; at < values.length; at++) {
    if (Number.isFinite(values[at])) continue;
    const index = Math.floor(at / parts);
    const [row, column] = [rows[index], columns[index]];
    if (!isRead(row, column)) continue;
    const found = `entry ${index} has ${show(readElement(values, parts, index))} at (${row}, ${column})`;
    throw new LtltError("NOT_FINITE", `${found}; entries must be finite`, { index, row, column });
  }
}

export function skewOfEdges(order: number, edges: Entries): Compressed {
  checkFiniteEntries(edges, () => true);
  const { parts } = TRAITS[edges.dtype];
  for (let index = 0; index < edges.rows.length; index++) {
    const row = edges.rows[index];
    if (row !== edges.columns[index]) continue;
    if (edges.values[index * parts] === 0 && edges.values[(index + 1) * parts - 1] === 0) continue;
    const message = `edge ${index} joins index ${row} to itself, but the diagonal must be zero`;
    throw new LtltError("NOT_SKEW", message, { index, row, column: row });
  }
  return mirrored(folded(order, edges, (i, j) => Math.sign(i - j)));
}

/** Under the rules for dense input. */
export function skewOfEntries(order: number, entries: Entries, options: SkewOptions): Compressed {
  const { triangle } = options;
  const side = triangle === "upper" ? -1 : 1;
  checkFiniteEntries(entries, (i, j) => triangle === undefined || side * (i - j) > 0);
  if (triangle !== undefined) return mirrored(folded(order, inTriangle(entries, side), () => side));
  const lower = folded(order, entries, (i, j) => +(i >= j));
  checkAgreement(
    lower,
    folded(order, entries, (i, j) => -(i <= j)),
    skewTolerance(entries.dtype, options),
  );
  return mirrored(lower);
}

function inTriangle({ rows, columns, values, dtype }: Entries, side: number): Entries {
  const { parts } = TRAITS[dtype];
  const isKept = (k: number): boolean => side * (rows[k] - columns[k]) > 0;
  const [keptRows, keptColumns] = [rows, columns].map((list) =>
    Int32Array.from(list).filter((_, k) => isKept(k)),
  );
  return {
    rows: keptRows,
    columns: keptColumns,
    values: values.filter((_, at) => isKept(Math.floor(at / parts))),
    dtype,
  };
}

/** `upper` is the lower triangle of −Aᵀ, on the same pattern. */
function checkAgreement(lower: Compressed, upper: Compressed, tolerance: number): void {
  const { parts } = TRAITS[lower.dtype];
  const sizes = HalfSizes.of(lower.values, upper.values);
  const { largest } = sizes;
  const differs = (at: number): boolean =>
    Math.abs(lower.values[at] - upper.values[at]) > tolerance * largest;
  forEachStored(lower, (row, column, k) => {
    if (!differs(k * parts) && !differs((k + 1) * parts - 1)) return;
    const [entry, mirror] = [
      readElement(lower.values, parts, k),
      negate(readElement(upper.values, parts, k)),
    ];
    const found = `(${row}, ${column}) is ${show(entry)}${row === column ? "" : ` and (${column}, ${row}) is ${show(mirror)}`}`;
    throw new LtltError("NOT_SKEW", sizes.advice(found), { row, column });
  });
}

/** The line of each entry of a compressed matrix. */
export function linesOf(
  order: number,
  starts: ArrayLike<number>,
  [name, others]: Named,
): Int32Array {
  checkOrder(order);
  checkList("starts", starts, order + 1);
  checkList(name, others);
  const lines = new Int32Array(others.length);
  for (let index = 0; index <= order; index++) {
    const least = index === order ? others.length : index === 0 ? 0 : starts[index - 1];
    const most = index === 0 ? 0 : others.length;
    if (!(Number.isInteger(starts[index]) && starts[index] >= least && starts[index] <= most)) {
      const message = `expected starts to rise from 0 to ${others.length}, but starts[${index}] is ${show(starts[index])}`;
      throw new LtltError("SHAPE", message, { index });
    }
    if (index > 0) lines.fill(index - 1, starts[index - 1], starts[index]);
  }
  return lines;
}
