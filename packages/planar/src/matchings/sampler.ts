// Exact samples by nested dissection (Thomas and Middleton, 2009): once a separator is matched, its
// two sides are independent. A piece keeps the whole graph's signs, since its matchings extend to that.
import { factorSparse } from "@ltlt/pfaffian";
import type { Embedding } from "../graph/adjacency";
import { type Piece, remainderOf, slotsWhere } from "../graph/pieces";
import { separatorOf } from "../graph/separator";
import { matchInTurn } from "./match-in-turn";
import { ACCURACY, chancesOf, matrixOf, positiveRange } from "./matrix";

/** What one step has settled in a piece. */
interface Step {
  readonly darts: readonly number[];
  readonly isMatched: Uint8Array;
  readonly isDeleted?: Uint8Array;
  /** Marks the separator at work, which a later step finishes if this one could not. */
  readonly isWanted?: Uint8Array;
  /** Whether to settle the rare edges next. That is exact for any model, so this only decides the time. */
  readonly isCold?: boolean;
}

/** Up to this order, all of a piece is matched from one dense inverse. */
const SMALL_ORDER = 200;
/** Matching this × ∛order vertices takes about as long as the piece's factorization. */
const BUDGET = 6;
/** A model is taken for cold if its weights are so far apart, or if most of a separator cancels. */
const COLD_SPREAD = 2 ** 20;
/** The chances of the rare edges add up to at most this. */
const RARE = 1 / 4;
/** Each draw is turned by this, so that a round one, such as 0, does not land on a chance that is mere round-off. */
const TURN = Math.SQRT1_2;

export class Sampler {
  /** `entries` is as for `matrixOf`. */
  constructor(
    private readonly entries: Float64Array,
    private readonly random: () => number,
  ) {}

  /** A dart of each matched edge. */
  sample(graph: Embedding): number[] {
    const isDeleted = slotsWhere(graph, (dart) => this.entries[dart] === 0);
    const { least, most } = positiveRange(this.entries);
    const isCold = graph.order > SMALL_ORDER && most > COLD_SPREAD * least;
    return this.complete(graph, {
      darts: [],
      isMatched: new Uint8Array(graph.order),
      isDeleted,
      isCold,
    });
  }

  private complete(graph: Embedding, first: Step): number[] {
    const matching: number[] = [];
    const waiting: { piece: Piece; before: Step }[] = [];
    const settle = (whole: Embedding, step: Step): void => {
      for (const dart of step.darts) matching.push(dart);
      if (2 * step.darts.length === whole.order) return;
      const { forced, pieces } = remainderOf(whole, step.isMatched, step.isDeleted);
      for (const dart of forced) matching.push(dart);
      for (const piece of pieces) waiting.push({ piece, before: step });
    };
    settle(graph, first);
    for (let task = waiting.pop(); task; task = waiting.pop()) {
      const { piece, before } = task;
      const unfinished = verticesOf(piece, before.isWanted);
      settle(
        piece,
        before.isCold ? this.settleRareEdges(piece, unfinished) : this.cut(piece, unfinished),
      );
    }
    return matching;
  }

  private cut(piece: Piece, unfinished: Int32Array): Step {
    const fresh =
      piece.order <= SMALL_ORDER
        ? piece.origins.map((_, v) => v)
        : separatorOf(piece, BUDGET * Math.cbrt(piece.order));
    const resumes =
      piece.order > SMALL_ORDER && unfinished.length > 0 && unfinished.length < fresh.length;
    const wanted = resumes ? unfinished : fresh;
    const isMatched = new Uint8Array(piece.order);
    const slots = matchInTurn(piece, this.entries, wanted, isMatched, (...args) =>
      this.choose(...args),
    );
    if (slots.length === 0) slots.push(this.matchAlone(piece, wanted[0], isMatched));
    const matched = wanted.reduce((count, v) => count + isMatched[v], 0);
    return {
      darts: slots.map((slot) => piece.darts[slot]),
      isMatched,
      isWanted: marksOf(piece, wanted),
      isCold: 2 * matched < wanted.length,
    };
  }

  /** For a vertex whose block is too large, or out of range. */
  private matchAlone(piece: Piece, v: number, isMatched: Uint8Array): number {
    const chances = this.chances(piece, ACCURACY.accuracy).subarray(
      piece.starts[v],
      piece.starts[v + 1],
    );
    const slot = piece.starts[v] + this.choose(chances, 0);
    isMatched[v] = isMatched[piece.neighbours[slot]] = 1;
    return slot;
  }

  /**
   * Conditioning cancels where a model is cold, and there most edges are rare: without them the piece
   * falls apart. This decides exactly whether any of them is matched, as Karp and Luby sample a union.
   * With the chance p(e), a matching is drawn among those that have the rare edge e, and it stands if e is
   * its first rare edge. So each matching with rare edges comes out with its own chance, and all
   * the chance that is left belongs to those with none.
   */
  private settleRareEdges(piece: Piece, unfinished: Int32Array): Step {
    const { order, starts, darts, neighbours } = piece;
    const accuracy = Math.max(1e-15, ACCURACY.accuracy / darts.length);
    const chances = this.chances(piece, accuracy);
    const [rare, earlier] = [new Set<number>(), new Set<number>()];
    let [rest, drawn] = [this.random(), undefined as { v: number; slot: number } | undefined];
    for (let v = 0; v < order; v++) {
      for (let slot = starts[v]; slot < starts[v + 1]; slot++) {
        if (neighbours[slot] < v || chances[slot] > (2 * RARE) / darts.length) continue;
        rare.add(darts[slot] >> 1);
        if (chances[slot] > accuracy) rest -= chances[slot];
        if (rest < 0) drawn ??= { v, slot };
        else earlier.add(darts[slot] >> 1);
      }
    }
    if (drawn) {
      const isMatched = marksOf(piece, [drawn.v, neighbours[drawn.slot]]);
      const matching = this.complete(piece, {
        darts: [darts[drawn.slot]],
        isMatched,
        isCold: true,
      });
      if (!matching.some((dart) => earlier.has(dart >> 1))) return { darts: matching, isMatched };
    }
    const isDeleted = slotsWhere(piece, (dart) => rare.has(dart >> 1));
    return {
      darts: [],
      isMatched: new Uint8Array(order),
      isDeleted,
      isWanted: marksOf(piece, unfinished),
    };
  }

  private chances(piece: Piece, accuracy: number): Float64Array {
    return chancesOf(
      piece,
      this.entries,
      factorSparse(matrixOf(piece, this.entries), { accuracy }),
    );
  }

  /** A chance within its error of 0 may be that of an edge which is in no matching. */
  private choose(chances: Float64Array, error: number): number {
    let [total, chosen] = [0, 0];
    for (let k = 0; k < chances.length; k++) if (chances[k] > error) total += chances[k];
    for (
      let k = 0, rest = ((this.random() + TURN) % 1) * total;
      k < chances.length && rest >= 0;
      k++
    ) {
      if (chances[k] <= error) continue;
      rest -= chances[k];
      chosen = k;
    }
    return chosen;
  }
}

function marksOf({ order }: Piece, vertices: Iterable<number>): Uint8Array {
  const marks = new Uint8Array(order);
  for (const v of vertices) marks[v] = 1;
  return marks;
}

/** The vertices of a piece that were marked in the graph that it came from. */
function verticesOf({ order, origins }: Piece, marks?: Uint8Array): Int32Array {
  const vertices: number[] = [];
  for (let v = 0; marks && v < order; v++) if (marks[origins[v]]) vertices.push(v);
  return Int32Array.from(vertices);
}
