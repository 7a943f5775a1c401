import { type Adjacency, breadthFirst, type Embedding, NONE } from "./adjacency";

/** The dual graph: each face lists the darts around it, in their order, and the faces across them. */
export function dualOf({ order, starts, darts }: Embedding): Adjacency {
  const following = new Int32Array(darts.length);
  for (let v = 0; v < order; v++) {
    for (let k = starts[v], before = starts[v + 1] - 1; k < starts[v + 1]; before = k++)
      following[darts[before] ^ 1] = darts[k];
  }
  const [faceOf, around] = [new Int32Array(darts.length).fill(NONE), new Int32Array(darts.length)];
  const ends = [0];
  for (let first = 0, count = 0; first < darts.length; first++) {
    if (faceOf[first] !== NONE) continue;
    for (let dart = first; faceOf[dart] === NONE; dart = following[dart]) {
      faceOf[dart] = ends.length - 1;
      around[count++] = dart;
    }
    ends.push(count);
  }
  const neighbours = around.map((dart) => faceOf[dart ^ 1]);
  return { order: ends.length - 1, starts: Int32Array.from(ends), darts: around, neighbours };
}

/**
 * Kasteleyn's orientation, as a sign for each dart: every face but one of each component has an odd
 * number of positive darts. All perfect matchings then have one sign in the Pfaffian.
 */
export function orientationOf(embedding: Embedding): Int8Array {
  const dual = dualOf(embedding);
  const signs = new Int8Array(dual.darts.length).map((_, dart) => (dart & 1 ? -1 : 1));
  const { sequence, parents, slots } = breadthFirst(dual);
  // From the leaves inwards, a face mends itself by the edge to its parent.
  for (let at = dual.order - 1; at >= 0; at--) {
    const face = sequence[at];
    let positive = 0;
    for (let k = dual.starts[face]; k < dual.starts[face + 1]; k++)
      positive += +(signs[dual.darts[k]] > 0);
    if (positive % 2 === 1 || parents[face] === NONE) continue;
    const dart = dual.darts[slots[face]];
    signs[dart] *= -1;
    signs[dart ^ 1] *= -1;
  }
  return signs;
}
