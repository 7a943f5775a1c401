import type { Dtype, Matrix, Scalar, Storage } from "@ltlt/matrix";
import { readElement, TRAITS, writeElement } from "@ltlt/matrix/internal";

/** An array that blocks share. WebAssembly replaces `data` when its memory grows. */
export interface Store {
  readonly dtype: Dtype;
  data: Storage;
  /** The engine in whose memory this lies, if any. */
  owner?: object;
  /** The elements of that memory before `data`, while a lasting store resides there. */
  base?: number;
}

/** The indices from `start` up to, but without, `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** What kernels work on: like a `Matrix`, but unchecked, and it may lie in scratch memory. */
export class Block {
  constructor(
    readonly store: Store,
    readonly offset: number,
    readonly rows: number,
    readonly columns: number,
    readonly rowStride: number,
    readonly columnStride: number,
  ) {}

  static of({ data, dtype, offset, shape, stride }: Matrix): Block {
    return new Block({ dtype, data }, offset, shape[0], shape[1], stride[0], stride[1]);
  }

  get dtype(): Dtype {
    return this.store.dtype;
  }

  get isEmpty(): boolean {
    return this.rows === 0 || this.columns === 0;
  }

  get hasContiguousColumns(): boolean {
    return this.rowStride === 1 || this.rows <= 1;
  }

  get hasContiguousRows(): boolean {
    return this.columnStride === 1 || this.columns <= 1;
  }

  /** The `rows` × `columns` part that starts at (i, j). */
  part(i: number, j: number, rows: number, columns: number): Block {
    const { store, rowStride, columnStride } = this;
    return new Block(store, this.position(i, j), rows, columns, rowStride, columnStride);
  }

  view(rows: Range, columns: Range): Block {
    return this.part(rows.start, columns.start, rows.end - rows.start, columns.end - columns.start);
  }

  /** Part of column j, or all of it. */
  column(j: number, rows?: Range): Block {
    return rows
      ? this.part(rows.start, j, rows.end - rows.start, 1)
      : this.part(0, j, this.rows, 1);
  }

  /** Part of row i, or all of it, as a column vector. */
  row(i: number, columns?: Range): Block {
    return this.transposed().column(i, columns);
  }

  transposed(): Block {
    const { store, offset, rows, columns, rowStride, columnStride } = this;
    return new Block(store, offset, columns, rows, columnStride, rowStride);
  }

  /** Every `step`-th column, from `first`. A negative step goes backwards. */
  everyColumn(first: number, step: number): Block {
    if (first === 0 && step === 1) return this;
    const count = Math.ceil((step > 0 ? this.columns - first : first + 1) / Math.abs(step));
    const { store, rows, rowStride, columnStride } = this;
    return new Block(store, this.position(0, first), rows, count, rowStride, columnStride * step);
  }

  get(i: number, j = 0): Scalar {
    return readElement(this.store.data, TRAITS[this.dtype].parts, this.position(i, j));
  }

  set(i: number, j: number, value: Scalar): void {
    writeElement(this.store.data, TRAITS[this.dtype].parts, this.position(i, j), value);
  }

  /** Where entry (i, j) lies in the store, in elements. */
  position(i: number, j: number): number {
    return this.offset + i * this.rowStride + j * this.columnStride;
  }

  /** Whether no two entries share memory. */
  hasDistinctEntries(): boolean {
    const [down, across] = [Math.abs(this.rowStride), Math.abs(this.columnStride)];
    if (this.rows <= 1) return this.columns <= 1 || across > 0 || this.isEmpty;
    if (this.columns <= 1) return down > 0 || this.isEmpty;
    if (down === 0 || across === 0) return false;
    const divisor = greatestCommonDivisor(down, across);
    return across / divisor >= this.rows || down / divisor >= this.columns;
  }
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** A column stride of whole cache lines. An odd count spreads a row over all cache sets. */
export function paddedStride(dtype: Dtype, rows: number): number {
  const perLine = 64 / TRAITS[dtype].bytes;
  const lines = Math.ceil(rows / perLine);
  return (lines >= 8 ? lines | 1 : lines) * perLine;
}

/** to := from, in plain JavaScript: the way into and out of an engine's own memory. */
export function transfer(from: Block, to: Block): void {
  const isByRows =
    Math.abs(to.columnStride) < Math.abs(to.rowStride) ? to.columns > 1 : to.rows === 1;
  if (isByRows) transferColumns(from.transposed(), to.transposed());
  else transferColumns(from, to);
}

function transferColumns(from: Block, to: Block): void {
  const { parts } = TRAITS[to.dtype];
  const source = from.store.data;
  const target = to.store.data;
  const length = to.rows * parts;
  const isBulk = from.hasContiguousColumns && to.hasContiguousColumns && length * to.columns >= 32;
  const isOnePiece = isBulk && from.columnStride === to.rows && to.columnStride === to.rows;
  if (isOnePiece) {
    const start = from.offset * parts;
    target.set(source.subarray(start, start + length * to.columns), to.offset * parts);
    return;
  }
  const sourceStep = from.rowStride * parts;
  const targetStep = to.rowStride * parts;
  for (let j = 0; j < to.columns; j++) {
    let read = from.position(0, j) * parts;
    let write = to.position(0, j) * parts;
    if (isBulk && length >= 32) {
      target.set(source.subarray(read, read + length), write);
      continue;
    }
    for (let i = 0; i < to.rows; i++, read += sourceStep, write += targetStep) {
      target[write] = source[read];
      if (parts === 2) target[write + 1] = source[read + 1];
    }
  }
}
