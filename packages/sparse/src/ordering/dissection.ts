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

/** A part of the sequence. */
export interface Region extends Range {
  /** Whether it is connected, and lies in the order of a search. So it ends with a node far from its first. */
  readonly isSearched: boolean;
}

/** A graph's nodes in the order so far, and the parts of that which are still to be cut up. */
export interface Dissection {
  readonly sequence: Int32Array;
  readonly regions: readonly Region[];
  /** Whether all separators were as small as those of a planar lattice. */
  readonly isPlanarLike: boolean;
}

/**
 * Cuts up these regions of `sequence`, in place, until none is larger than `largest`. Separators shield a
 * region from all others, so it comes out the same whenever it is cut up.
 */
export function dissect(
  graph: Pattern,
  sequence: Int32Array,
  given: readonly Region[],
  largest = LEAF,
): Dissection {
  // Only the nodes of the region at hand are ever NONE, so a search stays inside it.
  const levels = new Int32Array(graph.order).fill(TAKEN);
  const queue = new Int32Array(graph.order);
  const [regions, left]: Region[][] = [[], []];
  const add = (start: number, end: number, isSearched: boolean): void => {
    if (end - start > LEAF)
      (end - start > largest ? regions : left).push({ start, end, isSearched });
  };
  for (const { start, end, isSearched } of given) add(start, end, isSearched);
  let isPlanarLike = true;

  for (let region = regions.pop(); region !== undefined; region = regions.pop()) {
    const { start, end } = region;
    for (let at = start; at < end; at++) levels[sequence[at]] = NONE;
    if (region.isSearched) {
      search(graph, sequence[end - 1], levels, queue, start);
      const level = bestLevel(levels, queue, start, end);
      const far = split(graph, levels, queue, sequence, region, level);
      isPlanarLike &&= (end - far.end) ** 2 <= PLANAR * (end - start) + 64;
      // The near side is the beginning of this search.
      add(start, far.start, true);
      add(far.start, far.end, false);
      continue;
    }
    for (let at = start, found = start; found < end; at++) {
      if (levels[sequence[at]] !== NONE) continue;
      const first = found;
      found = search(graph, sequence[at], levels, queue, first);
      add(first, found, true);
    }
    for (let at = start; at < end; at++) sequence[at] = queue[at];
  }
  return { sequence, regions: left, isPlanarLike };
}

/** Where in the queue the level lies that is smallest for how evenly it splits. */
function bestLevel(levels: Int32Array, queue: Int32Array, first: number, last: number): Range {
  let bestLow = first;
  let bestHigh = first + 1;
  let bestScore = Number.POSITIVE_INFINITY;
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
  return { start: bestLow, end: bestHigh };
}

/**
 * Lays the region out in `sequence` as the near side, the far side, and those nodes of the level
 * that touch the far side. Returns the far side.
 */
function split(
  { starts, neighbours }: Pattern,
  levels: Int32Array,
  queue: Int32Array,
  sequence: Int32Array,
  { start: first, end: last }: Range,
  { start: low, end: high }: Range,
): Range {
  const next = levels[queue[low]] + 1;
  let near = first;
  let separator = last;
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
  return { start: near, end: separator };
}
