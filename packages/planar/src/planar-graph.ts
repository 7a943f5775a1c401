import { LtltError } from "@ltlt/pfaffian";
import { checkList, checkVertex, describe } from "./checks";
import { adjacencyOf, type Embedding, NONE } from "./graph/adjacency";
import { embed } from "./graph/embed";

/** The graph with each bundle of repeated edges as one edge. */
export interface SimpleGraph {
  readonly embedding: Embedding;
  /** The bundle of each of the caller's edges. */
  readonly bundles: Int32Array;
}

/** One program may load both the ESM and the CJS copy of this class. */
const SIMPLE: unique symbol = Symbol.for("ltlt.planar");
/** The Ising model has up to 18 darts for each vertex, and their numbers must fit into 31 bits. */
const LARGEST_ORDER = 1e8;

/** A graph that can be drawn with no crossing. It copies its input and never changes. */
export class PlanarGraph {
  readonly vertexCount: number;
  /** Repeated edges each count. */
  readonly edgeCount: number;
  /** @internal */
  readonly [SIMPLE]: SimpleGraph;

  private constructor(simple: SimpleGraph) {
    this.vertexCount = simple.embedding.order;
    this.edgeCount = simple.bundles.length;
    this[SIMPLE] = simple;
  }

  /** Edge k joins from[k] and to[k], of the vertices 0 to n − 1. Throws `NOT_PLANAR` if edges must cross. */
  static fromEdges(n: number, from: ArrayLike<number>, to: ArrayLike<number>): PlanarGraph {
    const { tails, bundles } = bundled(n, readEdges(n, from, to));
    return new PlanarGraph({ embedding: embed(n, tails), bundles });
  }
}

export function simpleGraphOf(graph: PlanarGraph): SimpleGraph {
  if (typeof graph === "object" && graph !== null && SIMPLE in graph) return graph[SIMPLE];
  throw new LtltError("SHAPE", `expected a PlanarGraph, got ${describe(graph)}`);
}

/** Makes `derive` run once for each graph, however many models share it. */
export function oncePerGraph<T>(derive: (graph: SimpleGraph) => T): (graph: SimpleGraph) => T {
  const known = new WeakMap<SimpleGraph, T>();
  return (graph) => {
    if (!known.has(graph)) known.set(graph, derive(graph));
    return known.get(graph) as T;
  };
}

/** The sum of the values in each bundle. */
export function sumsOf({ embedding, bundles }: SimpleGraph, values: Float64Array): Float64Array {
  const sums = new Float64Array(embedding.darts.length / 2);
  for (let k = 0; k < values.length; k++) sums[bundles[k]] += values[k];
  return sums;
}

/** The vertex that each dart leaves. */
function readEdges(n: number, from: ArrayLike<number>, to: ArrayLike<number>): Int32Array {
  if (!Number.isInteger(n) || n < 0)
    throw new LtltError("SHAPE", `expected a number of vertices, got ${describe(n)}`);
  if (n > LARGEST_ORDER)
    throw new LtltError("TOO_LARGE", `expected at most ${LARGEST_ORDER} vertices, got ${n}`);
  checkList("from", from);
  checkList("to", to, from.length);
  const tails = new Int32Array(2 * from.length);
  for (let index = 0; index < from.length; index++) {
    checkVertex("from", from[index], n, index);
    checkVertex("to", to[index], n, index);
    if (from[index] === to[index])
      throw new LtltError("SHAPE", `edge ${index} is a loop at vertex ${to[index]}`, { index });
    tails[2 * index] = from[index];
    tails[2 * index + 1] = to[index];
  }
  return tails;
}

function bundled(order: number, given: Int32Array): { tails: Int32Array; bundles: Int32Array } {
  const { starts, darts, neighbours } = adjacencyOf(order, given);
  const [tails, bundles] = [new Int32Array(given.length), new Int32Array(given.length / 2)];
  const latest = new Int32Array(order).fill(NONE);
  let count = 0;
  for (let v = 0; v < order; v++) {
    for (let k = starts[v], first = count; k < starts[v + 1]; k++) {
      const w = neighbours[k];
      if (w < v) continue;
      if (latest[w] < first) {
        tails[2 * count] = v;
        tails[2 * count + 1] = w;
        latest[w] = count++;
      }
      bundles[darts[k] >> 1] = latest[w];
    }
  }
  return { tails: tails.subarray(0, 2 * count), bundles };
}
