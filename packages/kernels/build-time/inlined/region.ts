import { type Int, type IntLike, int, type Operand, type Rows } from "@ltlt/kernelgen";

/** The entries (i, j) with low ≤ i − j ≤ high: a whole matrix, or one of its triangles. */
export interface Region {
  readonly low: Int;
  readonly high: Int;
}

/** The parameters that pass a region. */
export const REGION = { low: "int", high: "int" } as const;

/** The rows of column j of A that lie in the region. */
export function rowsIn(region: Region, A: Operand, j: IntLike): Rows & { from: Int; to: Int } {
  const from = int(j).add(region.low).max(0);
  return { from, to: int(j).add(region.high).add(1).min(A.rows), alignTo: A.at(0, j) };
}

/** Whether the region holds all of a tile, and so does A. */
export function holdsTile(
  region: Region,
  A: Operand,
  [i, j]: readonly [Int, Int],
  [rows, columns]: readonly [number, number],
): Int {
  return A.holds(i.add(rows), j.add(columns))
    .and(rowsIn(region, A, j.add(columns - 1)).from.le(i))
    .and(rowsIn(region, A, j).to.ge(i.add(rows)));
}
