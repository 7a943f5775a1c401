// Entries that are listed with their coordinates, one on a line.
import { show } from "@ltlt/matrix/internal";
import type { Coordinates } from "../content";
import { malformed } from "../errors";

/** The index that `word` spells, which must lie from `least` to `most`. */
export function indexIn(word: string, name: string, least: number, most: number): number {
  const index = word === "" ? Number.NaN : Number(word);
  if (Number.isInteger(index) && index >= least && index <= most) return index;
  throw malformed(`expected a ${name} from ${least} to ${most}, got ${show(word)}`);
}

/** Coordinates that a file counts from 1. It grows with the file, whatever a header claims. */
export class CoordinateList {
  private lists = [new Int32Array(64), new Int32Array(64)];
  private length = 0;

  constructor(private readonly shape: readonly number[]) {}

  add([row, column]: readonly string[]): void {
    if (this.length === this.lists[0].length) {
      this.lists = this.lists.map((list) => {
        const longer = new Int32Array(2 * list.length);
        longer.set(list);
        return longer;
      });
    }
    this.lists[0][this.length] = indexIn(row, "row", 1, this.shape[0]) - 1;
    this.lists[1][this.length++] = indexIn(column, "column", 1, this.shape[1]) - 1;
  }

  finish(): Coordinates {
    const [rows, columns] = this.lists.map((list) => list.subarray(0, this.length));
    return { rows, columns };
  }
}

/** An entry that is listed together with its mirror image, and so would be counted twice. */
export function listedBothWays(
  { rows, columns }: Coordinates,
  order: number,
): [i: number, j: number] | undefined {
  const keys = Float64Array.from(rows, (i, at) => {
    const j = columns[at];
    return i < j ? 2 * (j * order + i) + 1 : 2 * (i * order + j);
  }).sort();
  const key = keys.find((lower, at) => lower % 2 === 0 && keys[at + 1] === lower + 1);
  return key === undefined ? undefined : [Math.floor(key / 2 / order), (key / 2) % order];
}
