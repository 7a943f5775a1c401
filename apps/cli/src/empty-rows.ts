// A sparse file may claim any order, and work on it takes memory for every row.
import { LtltError, type ReadOptions, type StoredMatrix } from "@ltlt/io";
import { contentOf, storedMatrix } from "@ltlt/io/internal";

/** A matrix that stands in for one with empty rows. */
export interface Shrunk {
  /** Its entries pass or fail the same checks, and it has an odd order, so its Pfaffian is 0 too. */
  readonly stored: StoredMatrix;
  /** The rows that have an entry, in rising order. */
  readonly kept: readonly number[];
}

/** Undefined unless the square matrix lists its entries, and some index occurs in none. */
export function withoutEmptyRows(stored: StoredMatrix, options: ReadOptions): Shrunk | undefined {
  const content = contentOf(stored);
  if (typeof content.arrangement !== "object") return undefined;
  const lists = [content.arrangement.rows, content.arrangement.columns];
  const isUsed = new Uint8Array(stored.shape[0]);
  const kept: number[] = [];
  for (const list of lists) {
    for (let at = 0; at < list.length; at++) {
      if (!isUsed[list[at]]) kept.push(list[at]);
      isUsed[list[at]] = 1;
    }
  }
  if (kept.length === isUsed.length) return undefined;
  kept.sort((i, j) => i - j);
  const places = new Int32Array(isUsed.length);
  for (const [place, row] of kept.entries()) places[row] = place;
  const [rows, columns] = lists.map((list) => Int32Array.from(list, (row) => places[row]));
  const order = kept.length | 1;
  const smaller = { ...content, shape: [order, order] as const, arrangement: { rows, columns } };
  return { stored: storedMatrix(smaller, stored.index, options), kept };
}

/** An error about an entry of the smaller matrix, with the file's own indices. */
export function renumbered(error: unknown, { kept }: Shrunk): unknown {
  if (!(error instanceof LtltError) || error.row === undefined) return error;
  const message = error.message.replace(
    /\((\d+), (\d+)\)/g,
    (_, i, j) => `(${kept[i]}, ${kept[j]})`,
  );
  return new LtltError(error.code, message);
}
