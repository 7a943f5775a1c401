// Planar graphs by construction, as { n, edges }.
import { PlanarGraph } from "../src/index";

export const range = (count) => Array.from({ length: count }, (_, i) => i);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const ends = ({ edges }) => [0, 1].map((end) => edges.map((edge) => edge[end]));
export const graphOf = (plan) => PlanarGraph.fromEdges(plan.n, ...ends(plan));
export const planOf = ({ order, edges }) => ({ n: order, edges });

export function grid(width, height) {
  const edges = range(width * height).flatMap((v) => [
    ...((v + 1) % width > 0 ? [[v, v + 1]] : []),
    ...(v + width < width * height ? [[v, v + width]] : []),
  ]);
  return { n: width * height, edges };
}

/** Vertex 0 is the hub. */
export const wheel = (n) => ({
  n,
  edges: range(n - 1).flatMap((v) => [
    [0, v + 1],
    [v + 1, ((v + 1) % (n - 1)) + 1],
  ]),
});

/** The dual of the triangles in a hexagon with the sides a, b and c. */
export function hexagon(a, b, c) {
  const isInside = ([x, y]) =>
    x >= 0 && x <= a + c && y >= 0 && y <= b + c && x + y >= c && x + y <= a + b + c;
  const [sides, edges] = [new Map(), []];
  let n = 0;
  for (const x of range(a + c)) {
    for (const y of range(b + c)) {
      for (const tip of [
        [x, y],
        [x + 1, y + 1],
      ]) {
        const corners = [tip, [x + 1, y], [x, y + 1]];
        if (!corners.every(isInside)) continue;
        for (const k of range(3)) {
          const side = corners.toSpliced(k, 1).sort().join(" ");
          if (sides.has(side)) edges.push([sides.get(side), n]);
          sides.set(side, n);
        }
        n++;
      }
    }
  }
  return { n, edges };
}

/** Each vertex goes into a random triangle, and then diagonals are flipped. */
export function triangulation(n, random, flips = 2 * n) {
  if (n < 3) return grid(n, 1);
  // The third corner of the triangle to the left of each dart.
  const [apex, darts] = [new Map(), []];
  const add = (...corners) => {
    for (const k of range(3)) {
      const [a, b, c] = range(3).map((step) => corners[(k + step) % 3]);
      if (!apex.has(a * n + b)) darts.push([a, b]);
      apex.set(a * n + b, c);
    }
  };
  add(0, 1, 2);
  add(0, 2, 1);
  for (let v = 3; v < n + flips; v++) {
    const [a, b] = darts[random.below(darts.length)];
    const [c, d] = [apex.get(a * n + b), apex.get(b * n + a)];
    if (v < n)
      for (const side of [
        [a, b],
        [b, c],
        [c, a],
      ])
        add(...side, v);
    else if (c !== d && !apex.has(c * n + d)) {
      for (const key of [a * n + b, b * n + a]) apex.delete(key);
      add(a, d, c);
      add(d, b, c);
    }
  }
  const edges = [...apex.keys()].map((key) => [Math.floor(key / n), key % n]);
  return { n, edges: edges.filter(([a, b]) => a < b) };
}

/** With new numbers for the vertices and edges, and each edge in either direction. */
export function shuffle({ n, edges }, random) {
  const numbers = random.permutation(n);
  const turned = edges.map(([a, b]) =>
    random.below(2) ? [numbers[a], numbers[b]] : [numbers[b], numbers[a]],
  );
  return { n, edges: random.permutation(edges.length).map((k) => turned[k]) };
}

/** A thinned triangulation, with leaves, bridges, several components and repeated edges as they come. */
export function randomPlanar(n, random, kept = 0.3 + 0.8 * random.uniform()) {
  const edges = triangulation(n, random).edges.filter(() => random.uniform() < kept);
  return shuffle({ n, edges: [...edges, ...edges.filter(() => random.below(10) === 0)] }, random);
}
