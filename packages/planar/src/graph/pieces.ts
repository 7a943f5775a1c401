import { type Embedding, NONE } from "./adjacency";

/** A connected part of a graph. Its darts keep their numbers, and `origins` has those of its vertices. */
export interface Piece extends Embedding {
  readonly origins: Int32Array;
}

/** What a partial matching leaves: the darts that it forces, and pieces that have no leaf. */
export interface Remainder {
  readonly forced: readonly number[];
  readonly pieces: readonly Piece[];
}

/** `isMatched` is by vertex, and `isDeleted` by slot, with both darts of an edge alike. */
export function remainderOf(
  graph: Embedding,
  isMatched: Uint8Array,
  isDeleted?: Uint8Array,
): Remainder {
  const rest = new Rest(graph, isMatched.slice(), isDeleted ?? new Uint8Array(graph.darts.length));
  return { forced: rest.matchLeaves(), pieces: rest.pieces() };
}

export function slotsWhere({ darts }: Embedding, holds: (dart: number) => boolean): Uint8Array {
  const marks = new Uint8Array(darts.length);
  for (let slot = 0; slot < darts.length; slot++) if (holds(darts[slot])) marks[slot] = 1;
  return marks;
}

class Rest {
  private readonly degrees: Int32Array;

  constructor(
    private readonly graph: Embedding,
    private readonly isMatched: Uint8Array,
    private readonly isDeleted: Uint8Array,
  ) {
    const { order, starts } = graph;
    this.degrees = new Int32Array(order);
    for (let v = 0; v < order; v++) {
      for (let k = starts[v]; k < starts[v + 1]; k++) if (this.isOpen(k)) this.degrees[v]++;
    }
  }

  matchLeaves(): number[] {
    const { graph, degrees, isMatched } = this;
    const { order, starts, darts, neighbours } = graph;
    const [forced, leaves]: number[][] = [[], []];
    for (let v = 0; v < order; v++) if (degrees[v] === 1) leaves.push(v);
    for (const leaf of leaves) {
      if (isMatched[leaf] || degrees[leaf] !== 1) continue;
      let slot = starts[leaf];
      while (!this.isOpen(slot)) slot++;
      const mate = neighbours[slot];
      forced.push(darts[slot]);
      isMatched[leaf] = isMatched[mate] = 1;
      for (let k = starts[mate]; k < starts[mate + 1]; k++)
        if (this.isOpen(k) && --degrees[neighbours[k]] === 1) leaves.push(neighbours[k]);
    }
    return forced;
  }

  /** Each is numbered breadth first, so that its last vertex lies far out. */
  pieces(): Piece[] {
    const { graph, isMatched } = this;
    const [numbers, origins] = [
      new Int32Array(graph.order).fill(NONE),
      new Int32Array(graph.order),
    ];
    const [darts, neighbours] = [
      new Int32Array(graph.darts.length),
      new Int32Array(graph.darts.length),
    ];
    const [starts, pieces] = [new Int32Array(graph.order + 1), [] as Piece[]];
    for (let root = 0; root < graph.order; root++) {
      if (isMatched[root] || numbers[root] !== NONE) continue;
      let [order, count] = [1, 0];
      numbers[root] = 0;
      origins[0] = root;
      for (let at = 0; at < order; at++) {
        for (
          let k = graph.starts[origins[at]], last = graph.starts[origins[at] + 1];
          k < last;
          k++
        ) {
          if (!this.isOpen(k)) continue;
          const w = graph.neighbours[k];
          if (numbers[w] === NONE) {
            numbers[w] = order;
            origins[order++] = w;
          }
          darts[count] = graph.darts[k];
          neighbours[count++] = numbers[w];
        }
        starts[at + 1] = count;
      }
      pieces.push({
        order,
        starts: starts.slice(0, order + 1),
        darts: darts.slice(0, count),
        neighbours: neighbours.slice(0, count),
        origins: origins.slice(0, order),
      });
    }
    return pieces;
  }

  private isOpen(slot: number): boolean {
    return !this.isDeleted[slot] && !this.isMatched[this.graph.neighbours[slot]];
  }
}
