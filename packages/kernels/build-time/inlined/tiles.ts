import {
  type Int,
  type IntLike,
  type Lanes,
  machine,
  maskOf,
  type Operand,
  times,
  transpose,
} from "@ltlt/kernelgen";

/** The width × width tile at (i, j), a vector per column. At an edge, zeros lie beyond A. */
export function loadTile(A: Operand, i: IntLike, j: IntLike, isEdge: boolean): Lanes[] {
  const corner = A.at(i, j);
  const rows = isEdge ? maskOf(0, A.rows.sub(i)) : undefined;
  return times(machine().width, (c) => {
    const mask: Int | undefined = rows && A.columns.sub(j).gt(c).choose(rows, 0);
    return corner.at(A.columnStride.mul(c)).load(mask);
  });
}

/** The same, for a matrix whose rows are contiguous. */
export function loadTileByRows(A: Operand, i: IntLike, j: IntLike, isEdge: boolean): Lanes[] {
  return transpose(loadTile(A.transposed().contiguous(), j, i, isEdge));
}
