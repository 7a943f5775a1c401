// Entries that are listed with their coordinates, one on a line.
import { LtltError } from "@ltlt/matrix";
import { show } from "@ltlt/matrix/internal";
import type { Coordinates } from "../content";

/** The index that `word` spells, which must lie from `least` to `most`. */
export function indexIn(word: string, name: string, least: number, most: number): number {
  const index = word === "" ? Number.NaN : Number(word);
  if (Number.isInteger(index) && index >= least && index <= most) return index;
  throw new LtltError("BAD_FILE", `expected a ${name} from ${least} to ${most}, got ${show(word)}`);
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
