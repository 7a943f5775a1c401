import type { Dtype } from "@ltlt/kernels";
import {
  aztec,
  board,
  gas,
  kitaev,
  longRangeKitaev,
  type Model,
  oneWay,
  spinGlass,
  triangles,
  unequalOrbitals,
} from "@ltlt/testing/physics";
import type { Logarithm } from "./checks";
import { type Numbers, TYPES } from "./numbers";
import { fillSkew } from "./skew";

/** Each builds its model with an order near n. */
export const MODELS: Readonly<Record<string, (n: number) => Model>> = {
  "Kitaev chain": (n) => kitaev(n / 2, 0.2, 0.9),
  "long-range chain": (n) => longRangeKitaev(n / 2, 0.1, -0.9),
  "spin glass": (n) => spinGlass(Math.ceil(Math.sqrt(n / 4)), 20, 1),
  board: (n) => board(2 * Math.ceil(Math.sqrt(n / 4))),
  "Aztec diamond": (n) => aztec(Math.ceil(Math.sqrt(n / 2) - 0.5)),
  "gas, density 0.2": (n) => gas(n, 0.2, 1),
  "gas, density 2": (n) => gas(n, 2, 1),
  "dilute gas": (n) => gas(n, 0.006, 1),
  "one-way hopping": (n) => oneWay(n / 2, 0.02, 1),
  "orbitals of unequal norms": (n) => unequalOrbitals(n, 30, 1),
  "weakly linked triangles": (n) => triangles(2 * Math.ceil(n / 6), 1e-200, 1),
};

export const SINGULAR_KINDS = ["equal rows", "dependent rows"] as const;

/** Turns zeros into a regular matrix, whose Pfaffian it returns, and then spoils one index. */
export function fillSingular(
  kind: (typeof SINGULAR_KINDS)[number],
  dtype: Dtype,
  data: Numbers,
  n: number,
  random: () => number,
): Logarithm {
  const regular = fillSkew(dtype, data, n, random);
  const { parts } = TYPES[dtype];
  const first = Math.floor(random() * n);
  const [p, q, r] = [0, 1, 2].map((k) => (first + k) % n);
  const [a, b] = kind === "equal rows" || n < 4 ? [1, 0] : [0.6, 0.8];
  for (let j = 0; j < n; j++) {
    for (let part = 0; part < parts && j !== p; part++) {
      const at = (i: number, column: number): number => (i * n + column) * parts + part;
      data[at(p, j)] = a * data[at(q, j)] + b * data[at(r, j)];
      data[at(j, p)] = -data[at(p, j)];
    }
  }
  return regular;
}
