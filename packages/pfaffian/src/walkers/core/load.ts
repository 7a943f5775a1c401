import { copy, loadSkew, repeatable, STRICTLY_LOWER, withScratch } from "@ltlt/kernels/internal";
import type { Matrix } from "@ltlt/matrix";
import type { UpdaterOptions } from "./control";
import { Table } from "./table";

/** The default length of the queue, for moves that replace rows. */
export function depthForRows(order: number): number {
  return Math.max(4, Math.min(16, Math.ceil(order / 8)));
}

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
