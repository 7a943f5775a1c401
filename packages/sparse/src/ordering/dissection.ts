// Nested dissection by the levels of a breadth-first search (George and Liu). It suits lattices and meshes.
import type { Pattern } from "@ltlt/factor/internal";
import type { Range } from "@ltlt/kernels/internal";
import { NONE, search } from "./pairs";

/** A region this small becomes one front, so its order does not matter. */
const LEAF = 8;
/** A separator of a planar region has at most about √(this × size) nodes. */
const PLANAR = 6;
/** No side of a separator has more than this share, which bounds the depth. The median's level qualifies. */
const LARGEST_SIDE = 0.8;
const TAKEN = -2;

/** A graph's nodes in the order so far, and the parts of that which are still to be cut up. */
export interface Dissection {
  readonly sequence: Int32Array;
  readonly regions: readonly Range[];
  /** Whether all separators were as small as those of a planar lattice. */
  readonly isPlanarLike: boolean;
}

/**
 * Cuts up these regions of `sequence`, in place, until no region is larger than `largest`. Separators
 * shield a region from all others, so it comes out the same whenever it is cut up.
 */
export function dissect(
  graph: Pattern,
  sequence: Int32Array,
  given: readonly Range[],
  largest = LEAF,
): Dissection {
  // Only the nodes of the region at hand are ever NONE, so a search stays inside it.
  const levels = new Int32Array(graph.order).fill(TAKEN);
  const queue = new Int32Array(graph.order);
  const open = (start: number, end: number): void => {
    for (let at = start; at < end; at++) levels[sequence[at]] = NONE;
  };
  const left: Range[] = [];
  let isPlanarLike = true;

  for (const regions = given.flatMap(({ start, end }) => [start, end]); regions.length > 0; ) {
    const end = regions.pop() as number;
    const start = regions.pop() as number;
    if (end - start <= LEAF) continue;
    if (end - start <= largest) {
      left.push({ start, end });
      continue;
    }
    open(start, end);
    // Each component is laid out in `queue`, and ends with a node that is far from its first.
    const ends = [start];
    for (let at = start, found = start; found < end; at++) {
      if (levels[sequence[at]] !== NONE) continue;
      found = search(graph, sequence[at], levels, queue, found);
      ends.push(found);
    }
    for (let at = start; at < end; at++) sequence[at] = queue[at];
    for (let k = 1; k < ends.length; k++) {
      const [first, last] = [ends[k - 1], ends[k]];
      if (last - first <= LEAF) continue;
      open(first, last);
      search(graph, sequence[last - 1], levels, queue, first);
      const [low, high] = bestLevel(levels, queue, first, last);
      const [middle, separator] = split(graph, levels, queue, sequence, [first, low, high, last]);
      isPlanarLike &&= (last - separator) ** 2 <= PLANAR * (last - first) + 64;
      regions.push(first, middle, middle, separator);
    }
  }
  return { sequence, regions: left, isPlanarLike };
}

/** Where in the queue the level lies that is smallest for how evenly it splits. */
function bestLevel(
  levels: Int32Array,
  queue: Int32Array,
  first: number,
  last: number,
): [number, number] {
  let [bestLow, bestHigh, bestScore] = [first, first + 1, Number.POSITIVE_INFINITY];
  for (let low = first, high = first; low < last; low = high) {
    const level = levels[queue[low]];
    while (high < last && levels[queue[high]] === level) high++;
    if (Math.max(low - first, last - high) > LARGEST_SIDE * (last - first)) continue;
    const score = (high - low) / ((low - first + 0.5) * (last - high + 0.5));
    if (score >= bestScore) continue;
    bestLow = low;
    bestHigh = high;
    bestScore = score;
  }
  return [bestLow, bestHigh];
}

/**
 * Lays the region out in `sequence` as the near side, the far side, and those nodes of the level
 * that touch the far side. Returns where the last two start.
 */
function split(
  { starts, neighbours }: Pattern,
  levels: Int32Array,
  queue: Int32Array,
  sequence: Int32Array,
  [first, low, high, last]: readonly number[],
): [number, number] {
  const next = levels[queue[low]] + 1;
  let [near, separator] = [first, last];
  for (let at = first; at < low; at++) sequence[near++] = queue[at];
  for (let at = low; at < high; at++) {
    const i = queue[at];
    let touches = high === last;
    for (let k = starts[i]; k < starts[i + 1] && !touches; k++)
      touches = levels[neighbours[k]] === next;
    if (touches) sequence[--separator] = i;
    else sequence[near++] = i;
  }
  for (let at = high; at < last; at++) sequence[near + last - 1 - at] = queue[at];
  for (let at = separator; at < last; at++) levels[sequence[at]] = TAKEN;
  return [near, separator];
}
