import { PlanarGraph } from "@ltlt/planar";

export interface Lattice {
  readonly graph: PlanarGraph;
  /** The graph's edges, by their squares. */
  readonly links: readonly { from: number; to: number }[];
}

/** Joins the neighbours among these squares, where (x, y) is number y·side + x. */
export function latticeOf(side: number, squares: readonly number[]): Lattice {
  const vertexOf = new Map(squares.map((at, vertex) => [at, vertex]));
  const links = squares.flatMap((from) =>
    ((from + 1) % side > 0 ? [from + 1, from + side] : [from + side])
      .filter((to) => vertexOf.has(to))
      .map((to) => ({ from, to })),
  );
  const ends = (end: "from" | "to"): number[] =>
    links.map((link) => vertexOf.get(link[end]) as number);
  return { graph: PlanarGraph.fromEdges(squares.length, ends("from"), ends("to")), links };
}
