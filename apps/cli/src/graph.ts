import { isDeepStrictEqual } from "node:util";
import { LtltError } from "@ltlt/io";
import { contentOf } from "@ltlt/io/internal";
import { PlanarGraph } from "@ltlt/planar";
import { at, warn } from "./errors";
import { type InputFlags, onlyMatrixIn } from "./input";

/** The edges are in the file's order. */
export interface EdgeList {
  readonly graph: PlanarGraph;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly values: Float64Array;
}

/** If the file has the same edges as the one `before`, as disorder samples do, they share its graph. */
export async function edgeListIn(
  file: string,
  flags: InputFlags,
  before?: EdgeList,
): Promise<EdgeList> {
  const stored = await onlyMatrixIn(file, { ...flags, edges: true, isGraph: true });
  return at(file, () => {
    const {
      shape: [n],
      arrangement,
      values,
      symmetry,
    } = contentOf(stored);
    if (
      typeof arrangement !== "object" ||
      values.dtype !== "float64" ||
      symmetry !== "skew-symmetric"
    )
      throw new LtltError(
        "BAD_FILE",
        'expected text with a line "i j" or "i j w" for each edge, where w is real',
      );
    const [from, to] = [Int32Array.from(arrangement.rows), Int32Array.from(arrangement.columns)];
    const hasEdge = new Uint8Array(n);
    for (const ends of [from, to]) for (const v of ends) hasEdge[v] = 1;
    const isolated = hasEdge.reduce((rest, has) => rest - has, n);
    if (isolated > 0 && flags.order === undefined)
      warn(
        file,
        `${isolated} of the ${n} vertices have no edge; if that is meant, pass --order ${n}`,
      );
    const isSame =
      before?.graph.vertexCount === n && isDeepStrictEqual([from, to], [before.from, before.to]);
    const graph = isSame ? before.graph : PlanarGraph.fromEdges(n, from, to);
    return { graph, from, to, values: values.data as Float64Array };
  });
}
