import type { SparseSkew } from "@ltlt/pfaffian";
import { IsingModel, PlanarGraph } from "@ltlt/planar";
import Delaunator from "delaunator";
// The baseline is the very matrix that the model factors, which no public call gives.
import { fisherGraphOf } from "../../../../packages/planar/src/graph/fisher";
import { Kasteleyn } from "../../../../packages/planar/src/matchings/matchings";
import { matrixOf } from "../../../../packages/planar/src/matchings/matrix";
import * as source from "../../../../packages/planar/src/planar-graph";
import { seededRandom } from "./numbers";

/** Near the critical point of such triangulations. */
const COUPLING = 0.263;

interface Ferromagnet {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly couplings: Float64Array;
  /** ln Z = logFactor + ln |Pf S| */
  readonly S: SparseSkew;
  readonly logFactor: number;
}

/** On the Delaunay triangulation of n random points in a square. */
export function ferromagnetProblem(n: number): Ferromagnet {
  const random = seededRandom(n);
  const { triangles, halfedges } = new Delaunator(Float64Array.from({ length: 2 * n }, random));
  const sides = Int32Array.from(halfedges.keys()).filter((side) => side > halfedges[side]);
  const from = sides.map((side) => triangles[side]);
  const to = sides.map((side) => triangles[side % 3 === 2 ? side - 2 : side + 1]);
  const { embedding, weights } = fisherGraphOf(
    source.simpleGraphOf(source.PlanarGraph.fromEdges(n, from, to)).embedding,
  );
  weights.fill(Math.exp(2 * COUPLING), 0, sides.length);
  const S = matrixOf(embedding, new Kasteleyn(embedding).entriesOf(weights));
  const couplings = new Float64Array(sides.length).fill(COUPLING);
  return { from, to, couplings, S, logFactor: Math.LN2 - COUPLING * sides.length };
}

export function checkTiling(n: number, from: Int32Array, to: Int32Array, edges: Int32Array): void {
  const covered = new Set([...edges].flatMap((k) => [from[k], to[k]]));
  if (covered.size === n && 2 * edges.length === n) return;
  throw new Error(`its ${edges.length} dominoes cover ${covered.size} of ${n} squares`);
}

/** A state's chance is its weight over Z, and fewer than 2^n·e^−x of the samples have one below e^−x. */
export function checkGlassSample(
  from: Int32Array,
  to: Int32Array,
  couplings: readonly number[],
  spins: Int8Array,
): void {
  const logZ = new IsingModel(
    PlanarGraph.fromEdges(spins.length, from, to),
    couplings,
  ).logPartition();
  const logChance = couplings.reduce((sum, K, k) => sum + K * spins[from[k]] * spins[to[k]], -logZ);
  if (logChance <= 0 && logChance >= -spins.length * Math.LN2 - 20) return;
  throw new Error(`its chance is exp(${logChance})`);
}
