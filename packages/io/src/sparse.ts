import { type SkewOptions, SparseSkew } from "@ltlt/matrix";
import { allocateStorage, checkSkewOptions, checkSquare, TRAITS } from "@ltlt/matrix/internal";
import { type Content, forEachEntry } from "./content";

/** The listed entries of a sparse file, or those of any other that are not zero. */
export function skewSparse(content: Content, options: SkewOptions): SparseSkew {
  checkSkewOptions(options);
  checkSquare(...content.shape);
  const { data, dtype } = content.values;
  const { parts } = TRAITS[dtype];
  const isListed = typeof content.arrangement === "object";
  const isKept = (at: number): boolean =>
    isListed || data[at * parts] !== 0 || data[(at + 1) * parts - 1] !== 0;
  let count = 0;
  forEachEntry(content, (_i, _j, at) => {
    if (isKept(at)) count++;
  });
  const [rows, columns, values] = [
    new Int32Array(count),
    new Int32Array(count),
    allocateStorage(dtype, count),
  ];
  let next = 0;
  forEachEntry(content, (i, j, at, reSign, imSign) => {
    if (!isKept(at)) return;
    rows[next] = i;
    columns[next] = j;
    values[next * parts] = reSign * data[at * parts];
    if (parts === 2) values[2 * next + 1] = imSign * data[2 * at + 1];
    next++;
  });
  return SparseSkew.fromCoordinates(content.shape[0], rows, columns, values, { ...options, dtype });
}
