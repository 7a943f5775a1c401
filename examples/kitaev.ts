// The Majorana number of the Kitaev chain: −1 in the topological phase, |μ| < 2|t|, and else +1.
// With two Majorana operators a and b on each site,
// H = (i/2) Σ −μ·a[j]·b[j] + (Δ + t)·b[j]·a[j+1] + (Δ − t)·a[j]·b[j+1].
import { logPfaffian, lowestModes, SparseSkew } from "@ltlt/pfaffian";
import { checkCounts, command } from "./support";

interface Chain {
  /** An even number. */
  sites: number;
  mu: number;
  t: number;
  delta: number;
}

/** The boundary is periodic, antiperiodic or, with 0, open. */
function hamiltonian({ sites, mu, t, delta }: Chain, boundary: 1 | -1 | 0): SparseSkew<"float64"> {
  const [from, to, weights]: number[][] = [[], [], []];
  const couple = (p: number, q: number, weight: number): void => {
    from.push(p);
    to.push(q);
    weights.push(weight);
  };
  for (let j = 0; j < sites; j++) {
    const [next, sign] = j + 1 < sites ? [j + 1, 1] : [0, boundary];
    couple(2 * j, 2 * j + 1, -mu);
    couple(2 * j + 1, 2 * next, sign * (delta + t));
    couple(2 * j, 2 * next + 1, sign * (delta - t));
  }
  return SparseSkew.fromEdges(2 * sites, from, to, weights);
}

/** The sign of the Pfaffian is the ground state's fermion parity. */
function parity(chain: Chain, boundary: 1 | -1): number {
  return logPfaffian(hamiltonian(chain, boundary)).sign;
}

/** Only a topological ring changes its parity when its boundary turns antiperiodic. */
export function majoranaNumber(chain: Chain): number {
  return parity(chain, 1) * parity(chain, -1);
}

/** The open chain's lowest quasiparticle: its energy, and its weight on each site. */
export function lowestMode(chain: Chain): { energy: number; weights: number[] } {
  const { Q, values } = lowestModes(hamiltonian(chain, 0), { count: 1 });
  const weightAt = (p: number): number => (Q.get(p, 0) ** 2 + Q.get(p, 1) ** 2) / 2;
  return {
    energy: values[0],
    weights: Array.from({ length: chain.sites }, (_, j) => weightAt(2 * j) + weightAt(2 * j + 1)),
  };
}

command(import.meta.url, { sites: 100, t: 1, delta: 0.5 }, ({ sites, t, delta }) => {
  checkCounts({ sites }, 2);
  if (delta === 0) throw new Error("expected a non-zero delta: without pairing there is no gap");
  for (const mu of [-3, -2.01, -1.99, -1, 0.5, 1.99, 2.01, 3].map((x) => x * Math.abs(t))) {
    console.log(`μ = ${mu}: M = ${majoranaNumber({ sites, mu, t, delta })}`);
  }
  const { energy, weights } = lowestMode({ sites, mu: t / 2, t, delta });
  const atEnds = weights.reduce(
    (sum, weight, site) => sum + (site < 5 || site >= sites - 5 ? weight : 0),
    0,
  );
  console.log(
    `Open, at μ = ${t / 2}: lowest energy ${energy.toPrecision(2)}, ${(100 * atEnds).toFixed(1)}% of it within five sites of the ends`,
  );
});
