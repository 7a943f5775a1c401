import { integers } from "./arrays";
import { wordsOf } from "./exponents";
import type { SkewGraph } from "./graph";

/** Whether two rows are equal, or opposite. Elimination would leave round-off in place of that exact zero. */
export function hasRepeatedRow(graph: SkewGraph): boolean {
  const [{ order }, words] = [graph, wordsOf(graph.values)];
  // A hash table of rows, each plus one, with open addressing.
  const [slots, hashes] = [integers(2 * order + 1), integers(order)];
  for (let i = 0; i < order; i++) {
    hashes[i] = hashOf(graph, words, i);
    let at = hashes[i] % slots.length;
    for (; slots[at] > 0; at = (at + 1) % slots.length)
      if (hashes[slots[at] - 1] === hashes[i] && repeats(graph, slots[at] - 1, i)) return true;
    slots[at] = i + 1;
  }
  return false;
}

/** From the neighbours, and the leading bits of the real parts, with the signs that make the first one positive. */
function hashOf({ starts, neighbours, parts }: SkewGraph, words: Int32Array, i: number): number {
  let [hash, sign] = [0, -1];
  for (let k = starts[i], end = starts[i + 1]; k < end; k++) {
    const word = words[2 * k * parts + 1];
    if (word << 1 !== 0 && sign < 0) sign = word >>> 31;
    const own = word << 1 === 0 ? 0 : word ^ (sign << 31);
    hash = (Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) + own + neighbours[k]) | 0;
  }
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> 2;
}

function repeats({ starts, neighbours, parts, values }: SkewGraph, a: number, b: number): boolean {
  const [length, gap] = [starts[a + 1] - starts[a], starts[b] - starts[a]];
  let isEqual = length === starts[b + 1] - starts[b];
  let isOpposite = isEqual;
  for (let k = starts[a]; k < starts[a + 1] && (isEqual || isOpposite); k++) {
    if (neighbours[k] !== neighbours[k + gap]) return false;
    for (let at = k * parts; at < (k + 1) * parts; at++) {
      isEqual &&= values[at] === values[at + gap * parts];
      isOpposite &&= values[at] === -values[at + gap * parts];
    }
  }
  return isEqual || isOpposite;
}
