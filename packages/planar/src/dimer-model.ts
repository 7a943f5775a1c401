import { LtltError } from "@ltlt/pfaffian";
import { checkedRandom, readPerEdge } from "./checks";
import { Kasteleyn, Matchings } from "./matchings/matchings";
import { positiveRange } from "./matchings/matrix";
import {
  oncePerGraph,
  type PlanarGraph,
  type SimpleGraph,
  simpleGraphOf,
  sumsOf,
} from "./planar-graph";

const kasteleynOf = oncePerGraph(({ embedding }) => new Kasteleyn(embedding));

/** The perfect matchings of a planar graph. Each weighs the product of its edges' weights. */
export class DimerModel {
  readonly #graph: SimpleGraph;
  /** The caller's weights times 2^shift, and their sums over repeated edges. */
  readonly #shift: number;
  readonly #weights: Float64Array;
  readonly #sums: Float64Array;
  readonly #matchings: Matchings;

  /** `weights` has a finite number from 0 up for each edge, and is copied. Default: all 1. */
  constructor(graph: PlanarGraph, weights?: ArrayLike<number>) {
    this.#graph = simpleGraphOf(graph);
    const given =
      weights === undefined
        ? new Float64Array(graph.edgeCount).fill(1)
        : readWeights(weights, graph.edgeCount);
    this.#shift = shiftFor(given);
    const scale = 2 ** this.#shift;
    this.#weights = given.map((weight) => weight * scale);
    this.#sums = sumsOf(this.#graph, this.#weights);
    this.#matchings = new Matchings(kasteleynOf(this.#graph), this.#sums);
  }

  /** ln Z, where Z is the sum of the matchings' weights; −Infinity if there is none. */
  logPartition(): number {
    return this.#matchings.logSum() - (this.#graph.embedding.order / 2) * this.#shift * Math.LN2;
  }

  /** The exact number of perfect matchings, whatever the weights. */
  count(): bigint {
    const ones = new Float64Array(this.#weights.length).fill(1);
    return kasteleynOf(this.#graph).count(sumsOf(this.#graph, ones));
  }

  /** The chance that each edge is matched. Throws `SINGULAR` if Z is 0. */
  probabilities(): Float64Array {
    const [{ bundles }, chances] = [this.#graph, this.#matchings.probabilities()];
    return this.#weights.map(
      (weight, k) => weight && chances[bundles[k]] * (weight / this.#sums[bundles[k]]),
    );
  }

  /** The edges of one matching, ascending, drawn with the chance weight / Z. Throws `SINGULAR` if Z is 0. */
  sample(random: () => number = Math.random): Int32Array {
    const draw = checkedRandom(random);
    const { bundles, embedding } = this.#graph;
    const isMatched = this.#matchings.sample(draw);
    // Of a bundle's edges so far, each takes the place of the one held by its share of their weight.
    const [held, seen] = [new Int32Array(isMatched.length), new Float64Array(isMatched.length)];
    this.#weights.forEach((weight, k) => {
      const bundle = bundles[k];
      if (!isMatched[bundle] || weight === 0) return;
      seen[bundle] += weight;
      if (seen[bundle] === weight || draw() * seen[bundle] < weight) held[bundle] = k;
    });
    const edges = new Int32Array(embedding.order / 2);
    for (let k = 0, count = 0; k < bundles.length; k++)
      if (isMatched[bundles[k]] && held[bundles[k]] === k) edges[count++] = k;
    return edges;
  }
}

function readWeights(list: ArrayLike<number>, edgeCount: number): Float64Array {
  const weights = readPerEdge("weights", list, edgeCount);
  const index = weights.findIndex((weight) => weight < 0);
  if (index < 0) return weights;
  const message = `expected weights[${index}] to be 0 or more, got ${weights[index]}`;
  throw new LtltError("BAD_OPTION", message, { index });
}

/** The least shift after which no sum of weights overflows, and no reciprocal. It is 0 for all but the extremes. */
function shiftFor(weights: Float64Array): number {
  const { least, most } = positiveRange(weights);
  const lowest = Math.ceil(-1022 - Math.log2(least));
  const highest = Math.floor(1023 - Math.log2(most) - Math.log2(weights.length));
  if (lowest <= highest) return Math.min(Math.max(0, lowest), highest);
  const message = `the weights ${least} and ${most} are too far apart; keep their ratio below 1e600`;
  throw new LtltError("TOO_LARGE", message, { index: weights.indexOf(least) });
}
