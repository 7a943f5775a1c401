// Kasteleyn's matrix A of a graph, or of a piece of it. `entries` has A[i][j] for the dart from i to j.
import { LtltError, type SparseFactorization, SparseSkew } from "@ltlt/pfaffian";
import type { Adjacency } from "../graph/adjacency";

export type Factorization = SparseFactorization<"float64">;

/** Two such errors add up to less than the 1e-6 that the models promise. */
export const ACCURACY = { accuracy: 4e-7 };

export function matrixOf(
  { order, starts, darts, neighbours }: Adjacency,
  entries: Float64Array,
): SparseSkew<"float64"> {
  const count = darts.length / 2;
  const [from, to, weights] = [
    new Int32Array(count),
    new Int32Array(count),
    new Float64Array(count),
  ];
  for (let v = 0, edge = 0; v < order; v++) {
    for (let k = starts[v]; k < starts[v + 1]; k++) {
      if (neighbours[k] < v) continue;
      from[edge] = v;
      to[edge] = neighbours[k];
      weights[edge++] = entries[darts[k]];
    }
  }
  return SparseSkew.fromEdges(order, from, to, weights);
}

/** The chance that the edge in each slot is matched: A[i][j]·A⁻¹[j][i]. */
export function chancesOf(
  { order, starts, darts, neighbours }: Adjacency,
  entries: Float64Array,
  factors: Factorization,
): Float64Array {
  const inverse = factors.inverseOnPattern();
  const chances = new Float64Array(darts.length);
  for (let v = 0; v < order; v++) {
    for (let k = starts[v]; k < starts[v + 1]; k++)
      chances[k] = Math.min(1, Math.max(0, entries[darts[k]] * inverse.get(neighbours[k], v)));
  }
  return chances;
}

/** A singular matrix gives this error, and so does an inverse with entries beyond the range of doubles. */
export function isSingular(error: unknown): boolean {
  return error instanceof LtltError && error.code === "SINGULAR";
}

/** The least and the largest of the values above 0. */
export function positiveRange(values: Float64Array): { least: number; most: number } {
  let [least, most] = [Number.POSITIVE_INFINITY, 0];
  for (let k = 0; k < values.length; k++) {
    if (values[k] > 0 && values[k] < least) least = values[k];
    if (values[k] > most) most = values[k];
  }
  return { least, most };
}
