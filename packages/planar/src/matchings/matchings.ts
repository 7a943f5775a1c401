// The weighted perfect matchings of an embedded graph, by Kasteleyn's theorem. Both models stand on this.
import { factorSparse, type LogPfaffian, LtltError, pfaffianExact } from "@ltlt/pfaffian";
import type { Adjacency, Embedding } from "../graph/adjacency";
import { orientationOf } from "../graph/faces";
import { remainderOf, slotsWhere } from "../graph/pieces";
import { ACCURACY, chancesOf, type Factorization, isSingular, matrixOf } from "./matrix";
import { Sampler } from "./sampler";

/** All that follows from the graph alone. */
export class Kasteleyn {
  private readonly signs: Int8Array;
  private analysis?: Factorization;

  constructor(readonly embedding: Embedding) {
    this.signs = orientationOf(embedding);
  }

  /** A weight for each edge becomes an entry for each dart. */
  entriesOf(weights: Float64Array): Float64Array {
    const { signs } = this;
    const entries = new Float64Array(signs.length);
    for (let dart = 0; dart < signs.length; dart++)
      entries[dart] = signs[dart] * weights[dart >> 1];
    return entries;
  }

  factor(entries: Float64Array): Factorization {
    // A matrix of zeros keeps the analysis, and no factors.
    this.analysis ??= factorSparse(
      matrixOf(this.embedding, new Float64Array(entries.length)),
      ACCURACY,
    );
    return this.analysis.refactor(matrixOf(this.embedding, entries));
  }

  /** For integer weights. */
  count(weights: Float64Array): bigint {
    const pfaffian = pfaffianExact(matrixOf(this.embedding, this.entriesOf(weights)));
    return pfaffian < 0n ? -pfaffian : pfaffian;
  }
}

export class Matchings {
  private readonly entries: Float64Array;
  private factors?: Factorization;
  private pfaffian?: LogPfaffian<"float64">;

  constructor(
    private readonly graph: Kasteleyn,
    weights: Float64Array,
  ) {
    this.entries = graph.entriesOf(weights);
  }

  logSum(): number {
    return this.logPfaffian().logAbs;
  }

  /** The mean of (−1)^k, where k of these edges are matched. */
  meanParity(edges: readonly number[]): number {
    const entries = this.entries.slice();
    for (const edge of edges) for (const dart of [2 * edge, 2 * edge + 1]) entries[dart] *= -1;
    const [flipped, plain] = [this.graph.factor(entries).logPfaffian(ACCURACY), this.logPfaffian()];
    return flipped.sign * plain.sign * Math.min(1, Math.exp(flipped.logAbs - plain.logAbs));
  }

  /** For each edge. */
  probabilities(): Float64Array {
    const { entries } = this;
    const { embedding } = this.graph;
    const probabilities = new Float64Array(entries.length / 2);
    const read = (graph: Adjacency, factors: Factorization): void => {
      chancesOf(graph, entries, factors).forEach((chance, slot) => {
        probabilities[graph.darts[slot] >> 1] = chance;
      });
    };
    try {
      read(embedding, this.factored());
    } catch (error) {
      this.checkSolvable(error);
      // Where a weight is 0, nothing bounds the inverse's entry, and it has overflowed.
      const isDeleted = slotsWhere(embedding, (dart) => entries[dart] === 0);
      const { forced, pieces } = remainderOf(embedding, new Uint8Array(embedding.order), isDeleted);
      for (const dart of forced) probabilities[dart >> 1] = 1;
      for (const piece of pieces) read(piece, factorSparse(matrixOf(piece, entries), ACCURACY));
    }
    return probabilities;
  }

  /** 1 for each matched edge, and 0 for the others. */
  sample(random: () => number): Uint8Array {
    const isMatched = new Uint8Array(this.entries.length / 2);
    try {
      for (const dart of new Sampler(this.entries, random).sample(this.graph.embedding))
        isMatched[dart >> 1] = 1;
    } catch (error) {
      this.checkSolvable(error);
      throw error;
    }
    return isMatched;
  }

  private factored(): Factorization {
    this.factors ??= this.graph.factor(this.entries);
    return this.factors;
  }

  private logPfaffian(): LogPfaffian<"float64"> {
    this.pfaffian ??= this.factored().logPfaffian(ACCURACY);
    return this.pfaffian;
  }

  /** Returns only if the error is an overflow. */
  private checkSolvable(error: unknown): void {
    if (!isSingular(error)) throw error;
    if (this.logPfaffian().sign !== 0) return;
    throw new LtltError("SINGULAR", "the graph has no perfect matching whose weight is above 0");
  }
}
