// The entries of a balanced matrix.
import type { Block } from "@ltlt/kernels/internal";
import { integers } from "./arrays";
import type { Balanced } from "./balance";
import { exponentTables, TABLE_REACH, timesPowerOfTwo } from "./exponents";
import { sizeOfEntry } from "./graph";

/** About the largest entry of a balanced matrix. */
export const BALANCED_SIZE = 2;
/** Stands in for anything smaller. It is negligible, but neither zero nor subnormal. */
const TINY = 2 ** -500;

export function sumOf(exponents: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < exponents.length; i++) sum += exponents[i];
  return sum;
}

/** x·2^exponent, for an entry of a balanced matrix. */
export function scaledEntry(x: number, exponent: number, powers: Float64Array): number {
  const scaled =
    Math.abs(exponent) <= TABLE_REACH
      ? x * powers[TABLE_REACH + exponent]
      : timesPowerOfTwo(x, exponent);
  return Math.abs(scaled) > TINY ? scaled : Math.sign(x) * TINY;
}

/** Whether some entries lie wholly below the round-off of others, even after balancing. */
export function isSteep({ graph, exponents }: Balanced): boolean {
  const { order, starts, neighbours } = graph;
  const { powers } = exponentTables();
  for (let j = 0; j < order; j++) {
    for (let k = starts[j + 1] - 1; k >= starts[j] && neighbours[k] > j; k--) {
      const exponent = exponents[j] + exponents[neighbours[k]];
      if (scaledEntry(sizeOfEntry(graph, k), exponent, powers) < 2 ** -40) return true;
    }
  }
  return false;
}

/**
 * A place for each index: the permutation's cycles as pairs, and last the index that each odd cycle leaves over.
 * Its row is weak once the others are gone, and as an early pivot it would spread strong entries over weak ones.
 */
export function pairsFirst(columnOf: Int32Array): Int32Array {
  const places = integers(columnOf.length, -1);
  for (let start = 0, next = 0, last = places.length; start < places.length; start++) {
    for (let i = start; places[i] < 0; i = columnOf[i])
      places[i] = columnOf[i] === start && next % 2 === 0 ? --last : next++;
  }
  return places;
}

/** Writes the matrix times 2^exponent into a strict lower triangle of zeros, with index i at `places[i]`. */
export function putBalanced(
  { graph, exponents }: Balanced,
  X: Block,
  exponent = 0,
  places?: Int32Array,
): void {
  const { order, starts, neighbours, parts, values } = graph;
  const [{ data }, { powers }] = [X.store, exponentTables()];
  for (let j = 0; j < order; j++) {
    const column = places ? places[j] : j;
    const top = X.position(0, column);
    for (let k = starts[j], end = starts[j + 1]; k < end; k++) {
      const i = neighbours[k];
      const row = places ? places[i] : i;
      if (row < column) continue;
      const at = (top + row * X.rowStride) * parts;
      const own = exponents[i] + exponents[j] + exponent;
      data[at] = scaledEntry(-values[k * parts], own, powers);
      if (parts === 2) data[at + 1] = scaledEntry(-values[2 * k + 1], own, powers);
    }
  }
}
