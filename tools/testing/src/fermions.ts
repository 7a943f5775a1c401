// Free fermions, with H = (i/4)·Σ A[p][q]·γp·γq, and γ(2j) + i·γ(2j + 1) = 2·c(j).
import type { Edge, Model } from "./physics";
import { Plain, type Readable, times } from "./plain";

/** A p + ip superconductor on an open square, with two vortices half a side apart. */
export function vortices(side: number): Model {
  const edges: Edge[] = [];
  const cores = [side / 4, (3 * side) / 4].map((x) => [x - 0.5, side / 2 - 0.5]);
  const bond = (s: number, t: number, x: number, y: number, direction: number): void => {
    let [size, phase] = [0.5, direction];
    for (const [u, v] of cores) {
      size *= Math.tanh(Math.hypot(x - u, y - v) / 2);
      phase += Math.atan2(y - v, x - u);
    }
    const [re, im] = [size * Math.cos(phase), size * Math.sin(phase)];
    edges.push([2 * s, 2 * t + 1, re - 1], [2 * s + 1, 2 * t, re + 1]);
    edges.push([2 * s, 2 * t, im], [2 * s + 1, 2 * t + 1, -im]);
  };
  for (let s = 0; s < side * side; s++) {
    const [x, y] = [s % side, Math.floor(s / side)];
    edges.push([2 * s, 2 * s + 1, 2]);
    if (x + 1 < side) bond(s, s + 1, x + 0.5, y, 0);
    if (y + 1 < side) bond(s, s + side, x, y + 0.5, Math.PI / 2);
  }
  return { order: 2 * side * side, edges };
}

/**
 * For the infinite chain H = −Σ X·X′ − field·Σ Z: a matrix whose leading Pfaffians are ⟨X(0)·X(r)⟩, for r up
 * to `lengths`. Its entries are Fourier coefficients of (1 + field·z)/|1 + field·z|, which do not resolve a field near 1.
 */
export function isingStrings(lengths: number, field: number): Plain {
  const points = 4 * lengths + 512;
  const angles = Array.from({ length: points }, (_, m) => (2 * Math.PI * (m + 0.5)) / points);
  const phases = angles.map((k) => Math.atan2(field * Math.sin(k), 1 + field * Math.cos(k)));
  const coefficients = Array.from({ length: 2 * lengths }, (_, at) =>
    field === 1
      ? ((-1) ** (at - lengths) * 2) / (Math.PI * (1 - 2 * (at - lengths)))
      : angles.reduce((sum, k, m) => sum + Math.cos(phases[m] - (at - lengths) * k), 0) / points,
  );
  return Plain.skew(2 * lengths, (i, j) => {
    if ((i + j) % 2 === 0) return 0;
    const [even, odd] = i % 2 === 0 ? [i, j] : [j, i];
    return (i === even ? 1 : -1) * coefficients[lengths + (even >> 1) - (odd >> 1)];
  });
}

/** All 2^modes states, in which bit j says whether mode j is filled. */
export class FockSpace {
  readonly majoranas: Plain[];

  constructor(modes: number) {
    this.majoranas = Array.from({ length: 2 * modes }, (_, p) => {
      const bit = 1 << (p >> 1);
      return new Plain(2 ** modes, 2 ** modes, (after, before) => {
        if (after !== (before ^ bit)) return 0;
        const sign = (-1) ** (before % bit).toString(2).replaceAll("0", "").length;
        return p % 2 === 0 ? sign : { re: 0, im: before & bit ? -sign : sign };
      });
    });
  }

  hamiltonian(A: Readable): Plain {
    let H = this.majoranas[0].map(() => 0);
    for (const [p, first] of this.majoranas.entries()) {
      for (const [q, second] of this.majoranas.entries())
        H = H.plus(first.times(second), times(A.get(p, q), { re: 0, im: 0.25 }));
    }
    return H;
  }
}
