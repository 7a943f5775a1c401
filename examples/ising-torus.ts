// The Ising model, H = −Σ s·s′, on a torus. Z = 2^sites · cosh^bonds β · Σ tanh^length β, over sets of
// closed loops. A Pfaffian counts a loop around the torus with the wrong sign, so it takes four.
import { factorSparse, type SparseFactorization, SparseSkew } from "@ltlt/pfaffian";
import { DOWN, INNER_LINKS, LEFT, RIGHT, UP } from "./cities";
import { checkCounts, command } from "./support";

/** The signs of the bonds that wrap around in x and in y, and that Pfaffian's coefficient. */
const SECTORS = [
  [-1, -1, 0.5],
  [-1, 1, 0.5],
  [1, -1, 0.5],
  [1, 1, -0.5],
];

/** The bonds come first among the edges. */
function edgesOf(
  side: number,
  t: number,
  wrapX: number,
  wrapY: number,
): [number[], number[], number[]] {
  const edges: [number[], number[], number[]] = [[], [], []];
  const link = (...edge: number[]): void => {
    for (const [k, list] of edges.entries()) list.push(edge[k]);
  };
  for (let site = 0; site < side * side; site++) {
    const [x, y] = [site % side, Math.floor(site / side)];
    link(4 * site + RIGHT, 4 * (y * side + ((x + 1) % side)) + LEFT, x + 1 < side ? t : wrapX * t);
    link(4 * site + UP, 4 * (((y + 1) % side) * side + x) + DOWN, y + 1 < side ? t : wrapY * t);
  }
  for (let site = 0; site < side * side; site++) {
    for (const [p, q, weight] of INNER_LINKS) link(4 * site + p, 4 * site + q, weight);
  }
  return edges;
}

/** ln Z, and the energy per site, −∂ ln Z/∂β / sites. */
export function isingTorus(side: number, beta: number): { logZ: number; energy: number } {
  const [sites, t] = [side * side, Math.tanh(beta)];
  let f: SparseFactorization<"float64"> | undefined;
  const sectors = SECTORS.map(([wrapX, wrapY, coefficient]) => {
    const [from, to, weights] = edgesOf(side, t, wrapX, wrapY);
    const A = SparseSkew.fromEdges(4 * sites, from, to, weights);
    f = f ? f.refactor(A) : factorSparse(A);
    const { sign, logAbs } = f.logPfaffian();
    // t·∂ ln Pf/∂t = Σ A[i][j]·A⁻¹[j][i] over the bonds: the mean length of the loops.
    const inverse = f.inverseOnPattern();
    let length = 0;
    for (let k = 0; k < 2 * sites; k++) length += weights[k] * inverse.get(to[k], from[k]);
    return { factor: coefficient * sign, logAbs, length };
  });

  const largest = Math.max(...sectors.map(({ logAbs }) => logAbs));
  const terms = sectors.map(({ factor, logAbs }) => factor * Math.exp(logAbs - largest));
  const sum = terms.reduce((a, b) => a + b);
  const length = terms.reduce((total, term, k) => total + term * sectors[k].length, 0) / sum;
  return {
    logZ: sites * Math.log(2 * Math.cosh(beta) ** 2) + largest + Math.log(Math.abs(sum)),
    energy: -2 * t - (length * (1 / t - t)) / sites,
  };
}

/** Kaufman's closed form (1949), and its derivative. */
export function kaufman(side: number, beta: number): { logZ: number; energy: number } {
  const [s, c] = [Math.sinh(2 * beta), Math.cosh(2 * beta)];
  const mode = (k: number): [gamma: number, slope: number] => {
    if (k === 0) return [2 * beta + Math.log(Math.tanh(beta)), 2 + 2 / s];
    const gamma = Math.acosh((c * c) / s - Math.cos((Math.PI * k) / side));
    return [gamma, (2 * c * (1 - 1 / (s * s))) / Math.sinh(gamma)];
  };
  // The products of 2·cosh and of 2·sinh of side·γ/2, over the odd modes and over the even ones.
  const products = [1, 0].flatMap((parity) =>
    [1, -1].map((kind) => {
      const product = { sign: 1, log: 0, slope: 0 };
      for (let k = parity; k < 2 * side; k += 2) {
        const [x, slope] = mode(k).map((value) => (side * value) / 2);
        product.sign *= kind > 0 ? 1 : Math.sign(x);
        product.log += Math.abs(x) + Math.log(1 + kind + kind * Math.expm1(-2 * Math.abs(x)));
        product.slope += slope * Math.tanh(x) ** kind;
      }
      return product;
    }),
  );
  const terms = products.map(({ sign, log }) => sign * Math.exp(log - products[0].log));
  const sum = terms.reduce((a, b) => a + b);
  const slope = terms.reduce((total, term, k) => total + term * products[k].slope, 0) / sum;
  return {
    logZ: ((side * side) / 2) * Math.log(2 * s) + products[0].log + Math.log(sum / 2),
    energy: -c / s - slope / (side * side),
  };
}

command(import.meta.url, { side: 256, beta: 0.44 }, ({ side, beta }) => {
  checkCounts({ side });
  if (!(beta > 0 && beta <= 5)) throw new Error(`expected beta above 0 and up to 5, got ${beta}`);
  for (const [name, compute] of Object.entries({ Pfaffians: isingTorus, Kaufman: kaufman })) {
    const { logZ, energy } = compute(side, beta);
    console.log(`${name.padEnd(9)}  ln Z = ${logZ}  energy per site = ${energy}`);
  }
});
