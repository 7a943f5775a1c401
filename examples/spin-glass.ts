// The partition function of an Ising model, H = −Σ J·s·s′, on a square lattice with open edges.
// Z = 2^sites · ∏ cosh βJ · Σ ∏ tanh βJ, summed over sets of closed loops; that sum is a Pfaffian.
import { logPfaffianBand, Matrix } from "@ltlt/pfaffian";
import { DOWN, INNER_LINKS, LEFT, RIGHT, UP } from "./cities";
import { checkCounts, command, seededRandom } from "./support";

/** Site (x, y) is number y·width + x, and `to` is right of `from` or above it. */
export interface Bond {
  from: number;
  to: number;
  J: number;
}

export function randomBonds(width: number, height: number, seed: number): Bond[] {
  const random = seededRandom(seed);
  const bonds: Bond[] = [];
  for (let from = 0; from < width * height; from++) {
    const join = (to: number): number => bonds.push({ from, to, J: random() < 0.5 ? 1 : -1 });
    if ((from + 1) % width > 0) join(from + 1);
    if (from + width < width * height) join(from + width);
  }
  return bonds;
}

export function logPartition(width: number, height: number, bonds: Bond[], beta: number): number {
  const sites = width * height;
  const band = Matrix.zeros(4 * width + 2, 4 * sites);
  const link = (i: number, j: number, weight: number): void => band.set(j - i, i, -weight);
  for (let site = 0; site < sites; site++) {
    for (const [p, q, weight] of INNER_LINKS) link(4 * site + p, 4 * site + q, weight);
  }
  let logZ = sites * Math.LN2;
  for (const { from, to, J } of bonds) {
    const [start, end] = to - from === width ? [UP, DOWN] : [RIGHT, LEFT];
    link(4 * from + start, 4 * to + end, Math.tanh(beta * J));
    logZ += Math.log(Math.cosh(beta * J));
  }
  return logZ + logPfaffianBand(band).logAbs;
}

/** Frustrated loops cancel: on large lattices, round-off in ln Z nears 1e-6 here and 1e-3 at β = 4. */
const LARGEST_BETA = 3;

const defaults = { width: 32, height: 32, beta: 1, seed: 1 };
command(import.meta.url, defaults, ({ width, height, beta, seed }) => {
  checkCounts({ width, height });
  if (Math.abs(beta) > LARGEST_BETA) throw new Error(`expected beta up to ${LARGEST_BETA}`);
  console.log(`ln Z = ${logPartition(width, height, randomBonds(width, height, seed), beta)}`);
});
