import { LtltError, type Storage } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import { copyOf, integers, reals } from "./arrays";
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
  return { order, starts, neighbours: integers(count), parts, values: reals(count * parts) };
}

/** The graph of sign·X. Each index's neighbours are in rising order. */
export function graphOf(X: Lower, sign: number): SkewGraph {
  const { data } = X.entries.store;
  const { parts } = TRAITS[X.entries.dtype];
  const lines = new Lines(X);
  const graph = graphOfDegrees(degreesOf(X, lines), parts);
  const { neighbours, values } = graph;
  const filled = copyOf(graph.starts);
  const [factor, last, { step }] = [sign * lines.sign, parts - 1, lines];
  for (let i = 0; i < graph.order; i++) {
    const end = lines.end(i);
    for (let j = lines.start(i), at = lines.at(i, j); j < end; j++, at += step) {
      if (data[at] === 0 && data[at + last] === 0) continue;
      const own = filled[i]++;
      const mirror = filled[j]++;
      neighbours[own] = j;
      neighbours[mirror] = i;
      for (let part = 0; part < parts; part++) {
        values[own * parts + part] = factor * data[at + part];
        values[mirror * parts + part] = -factor * data[at + part];
      }
    }
  }
  return graph;
}

/** Index i's degree is at i + 1. */
function degreesOf({ entries }: Lower, lines: Lines): Int32Array {
  const { data } = entries.store;
  const [last, { step }] = [TRAITS[entries.dtype].parts - 1, lines];
  const degrees = integers(entries.rows + 1);
  for (let i = 0; i < entries.rows; i++) {
    const end = lines.end(i);
    let own = 0;
    for (let j = lines.start(i), at = lines.at(i, j); j < end; j++, at += step) {
      if (data[at] === 0 && data[at + last] === 0) continue;
      own++;
      degrees[j + 1]++;
    }
    degrees[i + 1] += own;
  }
  return degrees;
}

/** The graph with only those entries (i, j) for which rows i and `rowOf[j]` have one label. */
export function pruned(graph: SkewGraph, labels: Int32Array, rowOf: Int32Array): SkewGraph {
  const { order, starts, neighbours, parts, values } = graph;
  const degrees = integers(order + 1);
  for (let i = 0; i < order; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      if (labels[i] === labels[rowOf[neighbours[k]]]) degrees[i + 1]++;
    }
  }
  const result = graphOfDegrees(degrees, parts);
  for (let i = 0, kept = 0; i < order; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      if (labels[i] !== labels[rowOf[neighbours[k]]]) continue;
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

/** The largest part. Each entry is stored with both signs. */
export function largestOf({ values }: { readonly values: Storage }): number {
  let largest = 0;
  for (let at = 0; at < values.length; at++) if (values[at] > largest) largest = values[at];
  return largest;
}
