// Variational Monte Carlo for spinless fermions on an antiperiodic ring,
// H = −Σ (c†[j]·c[j+1] + h.c.) + V·Σ n[j]·n[j+1], in the paired state ψ(x) = Pf f(x[i] − x[j]).
// Moving one particle changes one row and column, which is what PfaffianUpdater is for.
import { PfaffianUpdater } from "@ltlt/pfaffian";
import { checkCounts, command, seededRandom } from "./support";

const DEFAULTS = { sites: 32, particles: 12, V: 1, smearing: 0.1, sweeps: 4000, seed: 1 };
const BINS = 40;

/** f(d) = Σ g(k)·sin(k·d), where g is a Fermi step whose width is the variational parameter. */
export function pairing(sites: number, particles: number, smearing: number, d: number): number {
  let sum = 0;
  for (let m = 1; m < sites; m += 2) {
    const [k, fermi] = [(Math.PI * m) / sites, (Math.PI * particles) / sites];
    sum += Math.sin(k * d) / (1 + Math.exp((k - fermi) / smearing));
  }
  return sum;
}

export function energy(model: typeof DEFAULTS): { mean: number; error: number } {
  const { sites, particles, V, smearing, sweeps, seed } = model;
  const random = seededRandom(seed);
  const f = Array.from({ length: sites + 1 }, (_, d) => pairing(sites, particles, smearing, d));
  const x = Array.from({ length: particles }, (_, i) => Math.floor((i * sites) / particles));
  const isTaken = (site: number): boolean => x.includes((site + sites) % sites);
  const rowAt = (i: number, site: number): number[] =>
    x.map((other, j) => (j === i ? 0 : Math.sign(site - other) * f[Math.abs(site - other)]));
  const walker = new PfaffianUpdater(x.map((site, i) => rowAt(i, site)));

  /** Metropolis steps, which sample |ψ|². */
  function sweep(): void {
    for (let i = 0; i < particles; i++) {
      const site = Math.floor(random() * sites);
      if (isTaken(site)) continue;
      if (random() < walker.propose(i, rowAt(i, site)) ** 2) {
        walker.accept();
        x[i] = site;
      } else walker.reject();
    }
  }

  /** (Hψ)(x) / ψ(x). A hop past either end gets its sign from f(d ± sites) = −f(d). */
  function localEnergy(): number {
    let sum = 0;
    for (const [i, site] of x.entries()) {
      if (isTaken(site + 1)) sum += V;
      for (const next of [site - 1, site + 1]) {
        if (!isTaken(next)) sum -= walker.propose(i, rowAt(i, next));
      }
    }
    walker.reject();
    return sum;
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
  const { sites, particles, smearing, sweeps } = model;
  checkCounts({ sites, particles }, 2);
  checkCounts({ sweeps }, BINS);
  if (particles > sites) throw new Error("expected no more particles than sites");
  if (smearing <= 0) throw new Error(`expected a positive smearing, got ${smearing}`);
  const { mean, error } = energy(model);
  console.log(`E = ${mean.toFixed(5)} ± ${error.toFixed(5)}`);
});
