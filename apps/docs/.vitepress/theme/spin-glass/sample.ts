import { IsingModel } from "@ltlt/planar";
import { type Lattice, latticeOf } from "../lattice";

export interface Glass {
  readonly side: number;
  /** The share of the bonds that have J = −1. The others have J = 1. */
  readonly disorder: number;
  readonly temperature: number;
}

export interface Sample extends Glass {
  /** Row by row. */
  readonly spins: Int8Array;
  /** −Σ J·s·s′ over the number of spins. */
  readonly energy: number;
}

/** Each bond keeps its draw, so that only the temperature changes while the slider moves. */
const lattices = new Map<number, Lattice & { draws: number[] }>();

export function sampleOf(glass: Glass): Sample {
  const { side, disorder, temperature } = glass;
  let lattice = lattices.get(side);
  if (lattice === undefined) {
    const { graph, links } = latticeOf(side, [...Array(side * side).keys()]);
    lattice = { graph, links, draws: links.map(() => Math.random()) };
    lattices.set(side, lattice);
  }
  const bonds = lattice.draws.map((draw) => (draw < disorder ? -1 : 1));
  const spins = new IsingModel(
    lattice.graph,
    bonds.map((J) => J / temperature),
  ).sample();
  const total = lattice.links.reduce(
    (sum, { from, to }, k) => sum - bonds[k] * spins[from] * spins[to],
    0,
  );
  return { ...glass, spins, energy: total / spins.length };
}
