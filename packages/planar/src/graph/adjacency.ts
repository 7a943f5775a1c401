// Edge e has two darts: 2e runs from its first end to its second, and 2e + 1 runs back.

export const NONE = -1;

/** List k is `items` from `starts[k]` up to `starts[k + 1]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

/** The darts that leave vertex v, and where they lead, are those from `starts[v]` up to `starts[v + 1]`. */
export interface Adjacency {
  readonly order: number;
  readonly starts: Int32Array;
  readonly darts: Int32Array;
  readonly neighbours: Int32Array;
}

/** Each vertex has its darts in the order in which they lie around it in a drawing with no crossing. */
export type Embedding = Adjacency;

/** The items, or all numbers below the keys' count, by their keys, which are below `count`. Stable. */
export function groupedBy(keys: Int32Array, count: number, given?: Int32Array): Lists {
  const starts = new Int32Array(count + 1);
  for (let k = 0; k < keys.length; k++) starts[keys[k] + 1]++;
  for (let key = 0; key < count; key++) starts[key + 1] += starts[key];
  const [items, next] = [new Int32Array(keys.length), starts.slice()];
  for (let k = 0; k < keys.length; k++) {
    const item = given ? given[k] : k;
    items[next[keys[item]]++] = item;
  }
  return { starts, items };
}

/** `tails` has the vertex that each dart leaves. */
export function adjacencyOf(order: number, tails: Int32Array): Adjacency {
  const { starts, items: darts } = groupedBy(tails, order);
  return { order, starts, darts, neighbours: darts.map((dart) => tails[dart ^ 1]) };
}

/** A breadth-first forest. `slots` has the place, in its parent's list, of the dart to each vertex. */
export interface Forest {
  readonly sequence: Int32Array;
  readonly parents: Int32Array;
  readonly slots: Int32Array;
}

/** The first tree grows from `first`, and each further one from the next vertex that is left. */
export function breadthFirst(
  { order, starts, darts, neighbours }: Adjacency,
  first = 0,
  isOpen?: (edge: number) => boolean,
): Forest {
  const [sequence, slots] = [new Int32Array(order), new Int32Array(order)];
  const parents = new Int32Array(order).fill(NONE);
  const isSeen = new Uint8Array(order);
  for (let root = first, at = 0, end = 0; end < order; root = (root + 1) % order) {
    if (isSeen[root]) continue;
    isSeen[root] = 1;
    for (sequence[end++] = root; at < end; at++) {
      const v = sequence[at];
      for (let k = starts[v], last = starts[v + 1]; k < last; k++) {
        const w = neighbours[k];
        if (isSeen[w] || (isOpen && !isOpen(darts[k] >> 1))) continue;
        isSeen[w] = 1;
        parents[w] = v;
        slots[w] = k;
        sequence[end++] = w;
      }
    }
  }
  return { sequence, parents, slots };
}
