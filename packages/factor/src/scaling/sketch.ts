// Balancing a full matrix from its stronger entries alone, at a fraction of the cost.
import { type Block, scaleBothSides, scratch } from "@ltlt/kernels/internal";
import { re, TRAITS } from "@ltlt/matrix/internal";
import { BALANCED_SIZE, balance } from "./balance";
import { timesPowerOfTwo } from "./exponents";
import { graphOf, graphOfDegrees, type SkewGraph, sizeOfEntry } from "./graph";
import { Lines } from "./lower";

/** A sketch has the entries above one of these fractions of their row's largest. */
const FRACTIONS = [2 ** -2, 2 ** -13];
/** Exponents that let a weaker entry exceed this will not do. */
const SKETCHED_SIZE = 8 * BALANCED_SIZE;
/** Products of two such factors and an ordinary entry stay in range. */
const LARGEST_EXPONENT = 450;

/** A matrix times 2^d on both sides. */
export interface Sketched {
  readonly X: Block;
  readonly exponents: Int32Array;
  readonly largest: number;
}

/**
 * Balances by the first sketch that holds together. `most` has each row's largest entry, and `load` gives
 * a copy of the entries to scale, in double precision.
 */
export function balancedBySketch(
  entries: Block,
  most: Float64Array,
  load: () => Block,
): Sketched | undefined {
  const n = entries.rows;
  const scaledBy = (exponents: Int32Array | undefined): Sketched | undefined => {
    if (exponents === undefined) return undefined;
    const X = load();
    const largest = scaleIfBalanced(X, exponents);
    return largest === undefined ? undefined : { X, exponents, largest };
  };
  for (const fraction of FRACTIONS) {
    const floors = most.slice(0, n).map((size) => size * fraction);
    const sketch = graphOf({ entries, halfWidth: n }, 1, floors);
    const exponents = exponentsOf(sketch);
    if (exponents === undefined) continue;
    // Weak entries can matter, as those between the two ends of a topological chain do.
    return (
      scaledBy(exponents) ?? scaledBy(exponentsOf(withWorstEntries(sketch, entries, exponents)))
    );
  }
  return undefined;
}

function exponentsOf(sketch: SkewGraph): Int32Array | undefined {
  const balanced = balance(sketch);
  if (balanced === undefined || balanced.isPruned) return undefined;
  return balanced.exponents.every((d) => Math.abs(d) < LARGEST_EXPONENT)
    ? balanced.exponents
    : undefined;
}

function factorsOf(exponents: Int32Array): Float64Array {
  return new Float64Array(exponents).map((d) => timesPowerOfTwo(1, d));
}

/** The sizes of the sketch's entries, and of each row's entry that the exponents leave the most too large. */
function withWorstEntries(sketch: SkewGraph, entries: Block, exponents: Int32Array): SkewGraph {
  const { order: n, starts, neighbours } = sketch;
  const { partners, sizes } = worstEntries(entries, factorsOf(exponents));
  const degrees = starts.map((start, i) => (i === 0 ? 0 : start - starts[i - 1]));
  const forEachAdded = (visit: (i: number, j: number, size: number) => void): void => {
    for (let i = 0; i < n; i++) {
      if (partners[i] < 0) continue;
      visit(i, partners[i], sizes[i]);
      visit(partners[i], i, sizes[i]);
    }
  };
  forEachAdded((i) => degrees[i + 1]++);
  const graph = graphOfDegrees(degrees, 1);
  const filled = graph.starts.slice();
  const put = (i: number, j: number, size: number): void => {
    graph.neighbours[filled[i]] = j;
    graph.values[filled[i]++] = size;
  };
  for (let i = 0; i < n; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) put(i, neighbours[k], sizeOfEntry(sketch, k));
  }
  forEachAdded(put);
  return graph;
}

/** A row with no entry that is too large has the partner −1. */
function worstEntries(
  entries: Block,
  factors: Float64Array,
): { partners: Int32Array; sizes: Float64Array } {
  const n = entries.rows;
  const { data } = entries.store;
  const last = TRAITS[entries.dtype].parts - 1;
  const lines = new Lines({ entries, halfWidth: n });
  const { step } = lines;
  const partners = new Int32Array(n).fill(-1);
  const sizes = new Float64Array(n);
  const worst = new Float64Array(n).fill(SKETCHED_SIZE);
  const note = (i: number, j: number, size: number, scaled: number): void => {
    partners[i] = j;
    sizes[i] = size;
    worst[i] = scaled;
  };
  for (let i = 0; i < n; i++) {
    const end = lines.end(i);
    for (let j = lines.start(i), at = lines.at(i, j); j < end; j++, at += step) {
      const size =
        last === 0 ? Math.abs(data[at]) : Math.max(Math.abs(data[at]), Math.abs(data[at + 1]));
      const scaled = size * (factors[i] * factors[j]);
      if (scaled > worst[i]) note(i, j, size, scaled);
      if (scaled > worst[j]) note(j, i, size, scaled);
    }
  }
  return { partners, sizes };
}

/**
 * X := 2^d·X·2^d, in a strict lower triangle with contiguous columns. Returns the largest entry, or
 * gives up if the exponents do not balance X.
 */
function scaleIfBalanced(X: Block, exponents: Int32Array): number | undefined {
  const factors = scratch(X.dtype, X.rows + 1);
  const { data } = factors.store;
  const { parts } = TRAITS[X.dtype];
  for (let i = 0, at = factors.offset * parts; i < X.rows; i++, at += parts) {
    data[at] = timesPowerOfTwo(1, exponents[i]);
    data[at + parts - 1] = data[at];
  }
  scaleBothSides(X, factors, factors.part(X.rows, 0, 1, 1));
  const largest = re(factors.get(X.rows));
  return largest > SKETCHED_SIZE ? undefined : largest;
}
