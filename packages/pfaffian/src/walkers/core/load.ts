import { copy, loadSkew, repeatable, STRICTLY_LOWER, withScratch } from "@ltlt/kernels/internal";
import type { Dtype, Matrix, Scalar } from "@ltlt/matrix";
import type { UpdaterOptions } from "./control";
import { Table } from "./table";

/** Checks a matrix, and makes it the given one of a new table. */
export function loadTable(
  A: Matrix,
  options: UpdaterOptions,
  defaultDepth: number,
): { table: Table; largest: number } {
  const load = (): { table: Table; largest: number } => {
    const { X, largest } = loadSkew(A, options);
    const table = new Table(A.dtype, A.rows, options.queueDepth ?? defaultDepth);
    copy(X, table.given, STRICTLY_LOWER);
    return { table, largest };
  };
  return repeatable(() => withScratch(load));
}

/** A value in the form that results have, with no negative zero. */
export function scalarIn<D extends Dtype>(
  { parts }: Table,
  { re, im }: { re: number; im: number },
): Scalar<D> {
  return (parts === 1 ? re + 0 : { re: re + 0, im: im + 0 }) as Scalar<D>;
}
