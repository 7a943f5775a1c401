// Matches a few vertices one by one, from the block of A⁻¹ on them and their neighbours (Wilson, 1997).
import { factorSparse, logPfaffianGradient, type Matrix } from "@ltlt/pfaffian";
import { type Adjacency, NONE } from "../graph/adjacency";
import { ConditionedBlock } from "./conditioned";
import { ACCURACY, isSingular, matrixOf } from "./matrix";

/** Picks one of some chances that add up to 1. Those up to `error` count as 0. */
export type Choose = (chances: Float64Array, error: number) => number;

/** The shadow's round-off: some tens of times that of doubles. */
const NOISE = 2 ** -47;
/** A vertex is left for a fresh block if its chances are in doubt by more than this. */
const LARGEST_DOUBT = 2 ** -25;

/**
 * Returns the slots that it took, and marks their ends in `isMatched`.
 *
 * Conditioning in doubles can cancel. So it is done twice, the second time with noise, and the two
 * results must agree, and add up to 1. That is judged before the draw, so leaving a vertex out biases nothing.
 */
export function matchInTurn(
  graph: Adjacency,
  entries: Float64Array,
  wanted: Int32Array,
  isMatched: Uint8Array,
  choose: Choose,
): number[] {
  const { starts, darts, neighbours } = graph;
  const { vertices, indices, rows, firstRows } = planBlock(graph, wanted);
  const M = vertices.length > 0 ? inverseOn(graph, entries, indices, rows) : undefined;
  if (M === undefined) return [];
  const pairs = Math.min(vertices.length, indices.length >> 1);
  const [block, shadow] = [0, NOISE].map((noise) => new ConditionedBlock(M, pairs, noise));
  const taken: number[] = [];
  for (let turn = 0; turn < vertices.length; turn++) {
    const [v, first] = [vertices[turn], firstRows[turn]];
    if (isMatched[v]) continue;
    block.select(rows[v], first);
    shadow.select(rows[v], first);
    const chances = new Float64Array(starts[v + 1] - starts[v]);
    let [total, doubt] = [0, 0];
    for (let k = starts[v]; k < starts[v + 1]; k++) {
      if (isMatched[neighbours[k]]) continue;
      const [entry, row] = [entries[darts[k]], rows[neighbours[k]]];
      const chance = entry * block.entry(row);
      chances[k - starts[v]] = chance;
      total += chance;
      doubt += Math.abs(chance - entry * shadow.entry(row)) - Math.min(0, chance);
    }
    doubt += Math.abs(total - 1);
    if (!(doubt <= LARGEST_DOUBT)) continue;
    const slot = starts[v] + choose(chances, doubt);
    block.removeWith(rows[neighbours[slot]], first);
    shadow.removeWith(rows[neighbours[slot]], first);
    isMatched[v] = isMatched[neighbours[slot]] = 1;
    taken.push(slot);
  }
  return taken;
}

interface Plan {
  /** As many of the wanted vertices as the block has room for. */
  readonly vertices: Int32Array;
  /** Those and their neighbours, by the last turn that needs them; `rows` has each one's place here. */
  readonly indices: Int32Array;
  readonly rows: Int32Array;
  /** The first row that each turn, or a later one, needs. */
  readonly firstRows: Int32Array;
}

function planBlock({ order, starts, neighbours }: Adjacency, wanted: Int32Array): Plan {
  // A larger block would cost more than factoring again.
  const room = Math.min(4096, 256 + 8 * Math.sqrt(order));
  const lastTurns = new Int32Array(order).fill(NONE);
  const members: number[] = [];
  const need = (v: number, turn: number): void => {
    if (lastTurns[v] === NONE) members.push(v);
    lastTurns[v] = turn;
  };
  let count = 0;
  for (; count < wanted.length; count++) {
    const v = wanted[count];
    if (order > room && members.length + starts[v + 1] - starts[v] >= room) break;
    need(v, count);
    for (let k = starts[v]; k < starts[v + 1]; k++) need(neighbours[k], count);
  }
  const indices = Int32Array.from(members.sort((v, w) => lastTurns[v] - lastTurns[w]));
  const [rows, firstRows] = [new Int32Array(order), new Int32Array(count)];
  for (let row = indices.length - 1; row >= 0; row--) rows[indices[row]] = row;
  for (let turn = 0, row = 0; turn < count; turn++) {
    while (lastTurns[indices[row]] < turn) row++;
    firstRows[turn] = row;
  }
  return { vertices: wanted.subarray(0, count), indices, rows, firstRows };
}

/** Undefined if doubles cannot hold it. */
function inverseOn(
  graph: Adjacency,
  entries: Float64Array,
  indices: Int32Array,
  rows: Int32Array,
): Matrix<"float64"> | undefined {
  const { order, starts, darts, neighbours } = graph;
  try {
    if (indices.length < order)
      return factorSparse(matrixOf(graph, entries), ACCURACY).inverseOn(indices);
    // The gradient is the transposed inverse, so this is Aᵀ.
    const data = new Float64Array(order * order);
    for (let v = 0; v < order; v++) {
      for (let k = starts[v]; k < starts[v + 1]; k++)
        data[rows[neighbours[k]] * order + rows[v]] += entries[darts[k]];
    }
    return logPfaffianGradient({ data, shape: [order, order] }, ACCURACY);
  } catch (error) {
    if (isSingular(error)) return undefined;
    throw error;
  }
}
