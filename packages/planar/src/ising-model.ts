import { LtltError } from "@ltlt/pfaffian";
import { checkedRandom, checkVertex, readPerEdge } from "./checks";
import { breadthFirst, NONE } from "./graph/adjacency";
import { fisherGraphOf } from "./graph/fisher";
import { Kasteleyn, Matchings } from "./matchings/matchings";
import {
  oncePerGraph,
  type PlanarGraph,
  type SimpleGraph,
  simpleGraphOf,
  sumsOf,
} from "./planar-graph";

/** A link weighs exp(2·βJ), which a double must hold, and its reciprocal too. */
const LARGEST_COUPLING = 350;

const layoutOf = oncePerGraph((graph) => {
  const { embedding, weights } = fisherGraphOf(graph.embedding);
  const forest = breadthFirst(graph.embedding);
  const components = forest.parents.reduce((count, parent) => count + +(parent === NONE), 0);
  return { kasteleyn: new Kasteleyn(embedding), weights, forest, components };
});

/** Spins of ±1 on the vertices of a planar graph, with no field. A state weighs exp(Σ βJ·s·s′). */
export class IsingModel {
  readonly #graph: SimpleGraph;
  /** Summed over repeated edges. */
  readonly #couplings: Float64Array;
  readonly #matchings: Matchings;

  /** `couplings` has βJ for each edge, from −350 to 350, and is copied. Above 0, like spins are favoured. */
  constructor(graph: PlanarGraph, couplings: ArrayLike<number>) {
    this.#graph = simpleGraphOf(graph);
    this.#couplings = sumsOf(this.#graph, readPerEdge("couplings", couplings, graph.edgeCount));
    checkRange(this.#graph, this.#couplings);
    const layout = layoutOf(this.#graph);
    const weights = layout.weights.slice();
    weights.set(this.#couplings.map((K) => Math.exp(2 * K)));
    this.#matchings = new Matchings(layout.kasteleyn, weights);
  }

  /** ln Z, where Z is the sum of all states' weights. */
  logPartition(): number {
    // A bond weighs exp(−K) times its link, and each component can be flipped as a whole.
    const flips = layoutOf(this.#graph).components * Math.LN2;
    return flips - compensatedSum(this.#couplings) + this.#matchings.logSum();
  }

  /** ⟨s·s′⟩ for each edge. */
  bondCorrelations(): Float64Array {
    const agreement = this.#matchings.probabilities();
    return Float64Array.from(this.#graph.bundles, (bond) => 2 * agreement[bond] - 1);
  }

  /** ⟨sᵢ·sⱼ⟩ for any two vertices. Each call takes one more Pfaffian. */
  correlation(i: number, j: number): number {
    const { embedding } = this.#graph;
    checkVertex("i", i, embedding.order);
    checkVertex("j", j, embedding.order);
    if (i === j) return 1;
    const { parents, slots } = breadthFirst(embedding, i, (bond) => this.#couplings[bond] !== 0);
    const path: number[] = [];
    for (let v = j; v !== i; v = parents[v]) {
      if (parents[v] === NONE) return 0;
      path.push(embedding.darts[slots[v]] >> 1);
    }
    // sᵢ·sⱼ has a factor −1 for each link along the path that is not matched.
    return (-1) ** path.length * this.#matchings.meanParity(path) + 0;
  }

  /** One state, drawn with the chance weight / Z. */
  sample(random: () => number = Math.random): Int8Array {
    const draw = checkedRandom(random);
    const agrees = this.#matchings.sample(draw);
    const { order, darts } = this.#graph.embedding;
    const { sequence, parents, slots } = layoutOf(this.#graph).forest;
    const spins = new Int8Array(order);
    for (const v of sequence) {
      if (parents[v] === NONE) spins[v] = draw() < 0.5 ? 1 : -1;
      else spins[v] = agrees[darts[slots[v]] >> 1] ? spins[parents[v]] : -spins[parents[v]];
    }
    return spins;
  }
}

function checkRange({ bundles }: SimpleGraph, couplings: Float64Array): void {
  const index = bundles.findIndex((bond) => Math.abs(couplings[bond]) > LARGEST_COUPLING);
  if (index < 0) return;
  const repeats = bundles.includes(bundles[index], index + 1) ? ", with its edge's repeats," : "";
  const message = `expected couplings[${index}]${repeats} to be from −${LARGEST_COUPLING} to ${LARGEST_COUPLING}, got ${couplings[bundles[index]]}`;
  throw new LtltError("TOO_LARGE", message, { index });
}

/** Kahan's sum: a plain one of a million like couplings errs by more than 1e-6. */
function compensatedSum(values: Float64Array): number {
  let [sum, lost] = [0, 0];
  for (const value of values) {
    const [term, before] = [value - lost, sum];
    sum += term;
    lost = sum - before - term;
  }
  return sum;
}
