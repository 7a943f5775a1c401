import { LtltError } from "@ltlt/matrix";
import { allocateStorage, TRAITS } from "@ltlt/matrix/internal";
import { Lines, type Lower } from "./lower";

/** Compressed rows: index i has the neighbours from `starts[i]` up to `starts[i + 1]`. */
export interface Pattern {
  readonly order: number;
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
}

/** The entries of a skew matrix that are not zero, in both triangles, and in double precision. */
export interface SkewGraph extends Pattern {
  readonly parts: 1 | 2;
  readonly values: Float64Array;
}

/** An empty graph, from each index's degree in `starts[i + 1]`. */
export function graphOfDegrees(starts: Int32Array, parts: 1 | 2): SkewGraph {
  const order = starts.length - 1;
  let count = 0;
  for (let i = 1; i <= order; i++) {
    count += starts[i];
    starts[i] = count;
  }
  if (count >= 2 ** 31) {
    throw new LtltError("TOO_LARGE", `cannot balance a matrix with ${count} entries, 2^31 or more`);
  }
  const values = allocateStorage("float64", count * parts);
  return { order, starts, neighbours: new Int32Array(count), parts, values };
}

/**
 * The graph of sign·X. Each index's neighbours are in rising order. With `floors`, it leaves out the
 * entries (i, j) that lie below both floors[i] and floors[j].
 */
export function graphOf(X: Lower, sign: number, floors?: Float64Array): SkewGraph {
  const { data } = X.entries.store;
  const { parts } = TRAITS[X.entries.dtype];
  const lines = new Lines(X);
  const { found, ends, degrees } = findEntries(
    X,
    lines,
    floors ?? new Float64Array(X.entries.rows),
  );
  const graph = graphOfDegrees(degrees, parts);
  const { neighbours, values } = graph;
  const filled = graph.starts.slice();
  const factor = sign * lines.sign;
  for (let i = 0, k = 0; i < graph.order; i++) {
    const origin = lines.at(i, 0);
    for (; k < ends[i]; k++) {
      const j = found[k];
      const own = filled[i]++;
      const mirror = filled[j]++;
      neighbours[own] = j;
      neighbours[mirror] = i;
      for (let part = 0; part < parts; part++) {
        const x = data[origin + j * lines.step + part];
        values[own * parts + part] = factor > 0 ? x : -x;
        values[mirror * parts + part] = factor > 0 ? -x : x;
      }
    }
  }
  return graph;
}

/** The places of the entries in each line, which ends at `ends[i]`, and the degrees, from 1 on. */
function findEntries(
  { entries }: Lower,
  lines: Lines,
  floors: Float64Array,
): Record<"found" | "ends" | "degrees", Int32Array> {
  const n = entries.rows;
  const { data } = entries.store;
  const { step } = lines;
  const isComplex = TRAITS[entries.dtype].parts === 2;
  const [ends, degrees] = [new Int32Array(n), new Int32Array(n + 1)];
  let found = new Int32Array(8 * n);
  for (let i = 0, count = 0; i < n; i++) {
    if (count + n > found.length) {
      const longer = new Int32Array(2 * found.length);
      longer.set(found);
      found = longer;
    }
    const end = lines.end(i);
    const floor = floors[i];
    for (let j = lines.start(i), at = lines.at(i, j); j < end; j++, at += step) {
      const size = Math.abs(data[at]) + (isComplex ? Math.abs(data[at + 1]) : 0);
      if (size <= floor && size <= floors[j]) continue;
      found[count++] = j;
      degrees[i + 1]++;
      degrees[j + 1]++;
    }
    ends[i] = count;
  }
  return { found, ends, degrees };
}

/** The graph with only those entries (i, j) for which rowLabels[i] = columnLabels[j]. */
export function pruned(
  graph: SkewGraph,
  rowLabels: Int32Array,
  columnLabels: Int32Array,
): SkewGraph {
  const { order, starts, neighbours, parts, values } = graph;
  const degrees = new Int32Array(order + 1);
  for (let i = 0; i < order; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      if (rowLabels[i] === columnLabels[neighbours[k]]) degrees[i + 1]++;
    }
  }
  const result = graphOfDegrees(degrees, parts);
  for (let i = 0, kept = 0; i < order; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      if (rowLabels[i] !== columnLabels[neighbours[k]]) continue;
      for (let part = 0; part < parts; part++)
        result.values[kept * parts + part] = values[k * parts + part];
      result.neighbours[kept++] = neighbours[k];
    }
  }
  return result;
}

/** The larger part of entry k. */
export function sizeOfEntry({ values, parts }: SkewGraph, k: number): number {
  return parts === 1
    ? Math.abs(values[k])
    : Math.max(Math.abs(values[2 * k]), Math.abs(values[2 * k + 1]));
}
