// Matrices from physics, which random ones do not resemble.

/** [i, j, w] means A[i][j] += w and A[j][i] −= w. A fourth number is w's imaginary part. */
export type Edge = readonly [i: number, j: number, re: number, im?: number];

export interface Model {
  readonly order: number;
  readonly edges: readonly Edge[];
}

/** Lehmer's generator, which the answers in the fixtures depend on. */
function uniform(seed: number): () => number {
  let state = (seed * 1664525 + 12345) % 2147483647;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** An open chain whose a-Majorana i meets b-Majorana i + d with `links[d]`; all a come before all b. */
export function chain(sites: number, links: Readonly<Record<number, number>>, disorder = 0): Model {
  const [next, edges]: [() => number, Edge[]] = [uniform(sites), []];
  for (let i = 0; i < sites; i++) {
    for (const [d, w] of Object.entries(links)) {
      const j = i + Number(d);
      if (j >= 0 && j < sites && w !== 0)
        edges.push([i, sites + j, w * (1 + disorder * (next() - 0.5))]);
    }
  }
  return { order: 2 * sites, edges };
}

export function kitaev(sites: number, mu: number, delta: number): Model {
  return chain(sites, { [-1]: -1 - delta, 0: -mu, 1: delta - 1 });
}

/** The chain with couplings that decay exponentially, a and b interleaved. */
export function longRangeKitaev(sites: number, mu: number, delta: number): Model {
  const edges: Edge[] = [];
  for (let i = 0; i < sites; i++) {
    edges.push([2 * i, 2 * i + 1, -mu]);
    for (let j = i + 1; j < sites; j++) {
      const J = Math.exp(1 + i - j);
      edges.push([2 * i + 1, 2 * j, (1 + delta) * J], [2 * i, 2 * j + 1, (delta - 1) * J]);
    }
  }
  return { order: 2 * sites, edges };
}

/** Particles in a plane, with the p-wave pair function Δx·exp(−r²/2). */
export function gas(order: number, density: number, seed: number): Model {
  const [next, side] = [uniform(seed), Math.sqrt(order / density)];
  const points = Array.from({ length: order }, () => [next() * side, next() * side]);
  const edges: Edge[] = [];
  for (const [i, p] of points.entries()) {
    for (const [j, q] of points.slice(0, i).entries()) {
      const [dx, dy] = [p[0] - q[0], p[1] - q[1]];
      const w = dx * Math.exp(-(dx * dx + dy * dy) / 2);
      if (w !== 0) edges.push([i, j, w]);
    }
  }
  return { order, edges };
}

/** Kasteleyn's matrix of the cells (x, y), 0 ≤ x, y < side, that `isInside` keeps. */
export function dimers(side: number, isInside: (x: number, y: number) => boolean): Model {
  const index = new Int32Array(side * side).fill(-1);
  const edges: Edge[] = [];
  let order = 0;
  for (let at = 0; at < side * side; at++) {
    const [x, y] = [at % side, Math.floor(at / side)];
    if (!isInside(x, y)) continue;
    index[at] = order++;
    if (x > 0 && index[at - 1] >= 0) edges.push([index[at - 1], index[at], y % 2 ? -1 : 1]);
    if (y > 0 && index[at - side] >= 0) edges.push([index[at - side], index[at], 1]);
  }
  return { order, edges };
}

export function board(side: number): Model {
  return dimers(side, () => true);
}

/** The Aztec diamond: |Pf| = 2^(N(N+1)/2), and the condition number grows exponentially in N. */
export function aztec(N: number): Model {
  return dimers(2 * N, (x, y) => Math.abs(x - N + 0.5) + Math.abs(y - N + 0.5) <= N);
}

const CITY = [
  [0, 1, 1],
  [0, 2, -1],
  [0, 3, -1],
  [1, 2, 1],
  [1, 3, -1],
  [2, 3, 1],
];

/** A square lattice of four-node cities, with bond weights exp(−2βJ) for J uniform in [−1, 1]. */
export function spinGlass(side: number, beta: number, seed: number): Model {
  const next = uniform(seed);
  const bond = (): number => Math.exp(-2 * beta * (2 * next() - 1));
  const edges: Edge[] = [];
  for (let s = 0; s < side * side; s++) {
    for (const [p, q, w] of CITY) edges.push([4 * s + p, 4 * s + q, w]);
    if ((s + 1) % side) edges.push([4 * s, 4 * s + 5, bond()]);
    if (s + side < side * side) edges.push([4 * s + 2, 4 * (s + side) + 3, bond()]);
  }
  return { order: 4 * side * side, edges };
}

/** The same lattice with bonds of ±1, and the weights tanh(βJ). */
export function plusMinusGlass(side: number, beta: number, seed: number): Model {
  const { order, edges } = spinGlass(side, 1, seed);
  const weighted = ([i, j, w]: Edge): Edge => [
    i,
    j,
    i >> 2 === j >> 2 ? w : Math.tanh(w < 1 ? beta : -beta),
  ];
  return { order, edges: edges.map(weighted) };
}

/** A board whose weights are scaled at random, by up to exp(±spread). */
export function roughBoard(side: number, spread: number, seed: number): Model {
  const [next, { order, edges }] = [uniform(seed), board(side)];
  return {
    order,
    edges: edges.map(([i, j, w]) => [i, j, w * Math.exp(spread * (2 * next() - 1))]),
  };
}

/** Lozenge tilings of a regular hexagon, with the weight q for each cube of the pile. */
export function lozenges(side: number, q: number): Model {
  const [up, down] = [new Map<string, number>(), new Map<string, number>()];
  const isInside = (x: number, y: number): boolean =>
    Math.max(Math.abs(x), Math.abs(y), Math.abs(x + y)) <= side;
  const cells: [number, number][] = [];
  for (let y = -side; y < side; y++) for (let x = -side; x < side; x++) cells.push([x, y]);
  for (const [x, y] of cells.filter(([x, y]) => isInside(x + 1, y) && isInside(x, y + 1))) {
    if (isInside(x, y)) up.set(`${x},${y}`, up.size + down.size);
    if (isInside(x + 1, y + 1)) down.set(`${x},${y}`, up.size + down.size);
  }
  const edges: Edge[] = [];
  for (const [x, y] of cells) {
    const join = (a: number, b: number, w: number): void => {
      const [i, j] = [up.get(`${x},${y}`), down.get(`${a},${b}`)];
      if (i !== undefined && j !== undefined) edges.push([i, j, w]);
    };
    join(x, y, q ** x);
    join(x - 1, y, 1);
    join(x, y - 1, 1);
  }
  return { order: up.size + down.size, edges };
}

/** Hopping in one direction alone, with all sizes near 1. Pf is the product of the on-site terms. */
export function oneWay(sites: number, spread: number, seed: number): Model {
  const [next, edges]: [() => number, Edge[]] = [uniform(seed), []];
  for (let i = 0; i < sites; i++) {
    for (let j = i; j < sites; j++)
      edges.push([2 * i, 2 * j + 1, (j > i ? -1 : 1) * (1 - spread * next())]);
  }
  return { order: 2 * sites, edges };
}

/** A random pairing of all orbitals, whose norms differ by up to 2^bits. */
export function unequalOrbitals(order: number, bits: number, seed: number): Model {
  const [next, edges]: [() => number, Edge[]] = [uniform(seed), []];
  const norms = Array.from({ length: order }, () => 2 ** (-bits * next()));
  for (let i = 0; i < order; i++) {
    for (let j = 0; j < i; j++) edges.push([i, j, norms[i] * norms[j] * (2 * next() - 1)]);
  }
  return { order, edges };
}

/** Dimers of strength 1, with one weak coupling between all. Its round-off has one sign. */
export function meanField(sites: number, coupling: number): Model {
  const edges: Edge[] = [];
  for (let i = 0; i < sites; i++) {
    for (let j = 0; j < sites; j++)
      edges.push([2 * i, 2 * j + 1, i === j ? 1 : Math.sign(j - i) * coupling]);
  }
  return { order: 2 * sites, edges };
}

/** Triangles of strong bonds, joined by weak ones. No scaling shows that the strong cycles cancel. */
export function triangles(count: number, weak: number, seed: number): Model {
  const [next, edges]: [() => number, Edge[]] = [uniform(seed), []];
  for (let j = 0; j < 3 * count; j++) {
    for (let i = 0; i < j; i++) {
      const isStrong = Math.floor(i / 3) === Math.floor(j / 3);
      if (isStrong || next() < 0.3) edges.push([i, j, (isStrong ? 1 : weak) * (2 * next() - 1)]);
    }
  }
  return { order: 3 * count, edges };
}

/** A periodic or open grid in any dimension, whose link along each axis has `weight(site, axis)`. */
export function grid(
  sides: readonly number[],
  isPeriodic: boolean,
  weight: (site: number, axis: number) => number,
): Model {
  const order = sides.reduce((product, side) => product * side, 1);
  const edges: Edge[] = [];
  for (let site = 0; site < order; site++) {
    for (let axis = 0, step = 1; axis < sides.length; step *= sides[axis++]) {
      const isLast = Math.floor(site / step) % sides[axis] === sides[axis] - 1;
      if (!isLast) edges.push([site, site + step, weight(site, axis)]);
      else if (isPeriodic && sides[axis] > 2)
        edges.push([site, site - (sides[axis] - 1) * step, -weight(site, axis)]);
    }
  }
  return { order, edges };
}

/** The open square or cubic lattice with half a flux quantum through each face, and ln|Pf| from its spectrum. */
export function fluxLattice(side: number, dimensions: number): Model & { logAbs: number } {
  const signOf = (site: number, axis: number): number =>
    axis === 0 ? 1 : (-1) ** (site % side) * signOf(Math.floor(site / side), axis - 1);
  const model = grid(Array(dimensions).fill(side), false, signOf);
  const squares = Array.from(
    { length: side / 2 },
    (_, k) => 4 * Math.cos((Math.PI * (k + 1)) / (side + 1)) ** 2,
  );
  const sum = (axes: number, square: number): number =>
    axes === 0
      ? Math.log(square)
      : squares.reduce((total, next) => total + sum(axes - 1, square + next), 0);
  return { ...model, logAbs: 2 ** (dimensions - 2) * sum(dimensions, 0) };
}
