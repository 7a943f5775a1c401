// Variational Monte Carlo for the Heisenberg model, H = Σ S·S′, on a periodic square lattice, in a
// d-wave pair state projected to one electron on each site. Electron i stays on site i, and is in
// orbital i with its spin up, or in sites + i with it down. So an exchange moves two particles.
import { LatticeWalker, Matrix, startingSites } from "@ltlt/pfaffian";
import { checkCounts, command, seededRandom } from "./support";

const DEFAULTS = { side: 8, gap: 0.6, sweeps: 4000, seed: 1 };
const BINS = 40;

/** F[i↑][j↓] = Σ cos k·(i − j)·Δ/(ξ + √(ξ² + Δ²)). Antiperiodic ky keeps clear of Δ's nodes. */
export function pairing(side: number, gap: number): Matrix<"float64"> {
  const sites = side * side;
  const modes = Array.from({ length: sites }, (_, k) => {
    const [kx, ky] = [k % side, Math.floor(k / side) + 0.5].map((m) => (2 * Math.PI * m) / side);
    const [xi, delta] = [
      -2 * (Math.cos(kx) + Math.cos(ky)),
      2 * gap * (Math.cos(kx) - Math.cos(ky)),
    ];
    return { kx, ky, weight: delta / (xi + Math.hypot(xi, delta)) };
  });
  const F = Matrix.zeros(2 * sites, 2 * sites);
  for (let i = 0; i < sites; i++) {
    for (let j = 0; j < sites; j++) {
      const [dx, dy] = [(i % side) - (j % side), Math.floor(i / side) - Math.floor(j / side)];
      const f = modes.reduce(
        (sum, { kx, ky, weight }) => sum + weight * Math.cos(kx * dx + ky * dy),
        0,
      );
      F.set(i, sites + j, f / sites);
      F.set(sites + j, i, -f / sites);
    }
  }
  return F;
}

export function bondsOf(side: number): number[][] {
  return Array.from({ length: side * side }, (_, i) => [
    [i, i - (i % side) + ((i + 1) % side)],
    [i, (i + side) % (side * side)],
  ]).flat();
}

/** The energy per site. */
export function energy({ side, gap, sweeps, seed }: typeof DEFAULTS): {
  mean: number;
  error: number;
} {
  const [sites, bonds, random] = [side * side, bondsOf(side), seededRandom(seed)];
  const F = pairing(side, gap);
  // F pairs only opposite spins, so a start has as many of each.
  const oneOnEach = Array.from({ length: sites }, (_, i) => ({ sites: [i, sites + i], count: 1 }));
  const walker = new LatticeWalker(F, startingSites(F, oneOnEach));
  const isDown = Array.from(walker.sites(), (orbital) => orbital >= sites);
  const flipped = (i: number): number => (isDown[i] ? i : sites + i);

  /** Metropolis steps, which sample |ψ|². */
  function sweep(): void {
    for (let step = 0; step < sites; step++) {
      const bond = bonds[Math.floor(random() * bonds.length)];
      if (isDown[bond[0]] === isDown[bond[1]]) continue;
      if (random() < walker.propose(bond, bond.map(flipped)) ** 2) {
        walker.accept();
        for (const i of bond) isDown[i] = !isDown[i];
      } else walker.reject();
    }
  }

  /** (Hψ)(x) / ψ(x): ¼ for parallel spins, and −¼ + ½·ψ(exchanged)/ψ for the others. */
  function localEnergy(): number {
    const particles = bonds.filter(([i, j]) => isDown[i] !== isDown[j]).flat();
    const ratios = walker.ratios(particles, particles.map(flipped), 2);
    return ratios.reduce((sum, ratio) => sum + (ratio - 1) / 2, bonds.length / 4) / sites;
  }

  function bin(): number {
    let sum = 0;
    for (let step = 0; step < sweeps / BINS; step++) {
      sweep();
      sum += localEnergy();
    }
    return sum / (sweeps / BINS);
  }

  // The first bin only lets the walk forget its start.
  const means = Array.from({ length: BINS + 1 }, bin).slice(1);
  const mean = means.reduce((sum, e) => sum + e) / BINS;
  const variance = means.reduce((sum, e) => sum + (e - mean) ** 2, 0) / (BINS - 1);
  return { mean, error: Math.sqrt(variance / BINS) };
}

command(import.meta.url, DEFAULTS, (model) => {
  const { side, gap, sweeps } = model;
  checkCounts({ side }, 2);
  checkCounts({ sweeps }, BINS);
  if (gap <= 0) throw new Error(`expected a positive gap, got ${gap}`);
  const { mean, error } = energy(model);
  console.log(`E per site = ${mean.toFixed(5)} ± ${error.toFixed(5)}`);
});
