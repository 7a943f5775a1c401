// The models by their definitions. A state is { key, logWeight, values }, with a value for each edge.
import { expect } from "vitest";
import { range, sum } from "./graphs";

export function allMatchings({ n, edges }, weights) {
  const extend = (free, taken) => {
    if (free.length === 0) return [taken.toSorted((a, b) => a - b)];
    return edges.flatMap(([a, b], k) =>
      (a === free[0] || b === free[0]) && free.includes(a) && free.includes(b)
        ? extend(
            free.filter((v) => v !== a && v !== b),
            [...taken, k],
          )
        : [],
    );
  };
  return extend(range(n), []).map((taken) => ({
    key: taken.join(),
    logWeight: sum(taken.map((k) => Math.log(weights[k]))),
    values: edges.map((_, k) => +taken.includes(k)),
  }));
}

export function allSpins({ n, edges }, couplings) {
  return range(2 ** n).map((bits) => {
    const spins = range(n).map((v) => ((bits >> v) & 1 ? 1 : -1));
    const values = edges.map(([a, b]) => spins[a] * spins[b]);
    return {
      key: spins.join(),
      logWeight: sum(values.map((value, k) => value * couplings[k])),
      values,
      spins,
    };
  });
}

export function ensembleOf(states) {
  const top = states.reduce((most, { logWeight }) => Math.max(most, logWeight), -Infinity);
  const logZ =
    top === -Infinity
      ? top
      : top + Math.log(sum(states.map(({ logWeight }) => Math.exp(logWeight - top))));
  const chances = new Map(states.map(({ key, logWeight }) => [key, Math.exp(logWeight - logZ)]));
  return {
    logZ,
    chances,
    mean: (of) => sum(states.map((state) => chances.get(state.key) * of(state))),
  };
}

export function expectNear(got, expected) {
  expect(got).toHaveLength(expected.length);
  const worst = expected.reduce((most, value, k) => Math.max(most, Math.abs(got[k] - value)), 0);
  expect(worst).toBeLessThan(1e-6);
}

/** Pearson's χ² test, with the rare outcomes pooled. A right sampler fails it about once in 10⁵ seeds. */
export function expectDistribution(draw, chances, count) {
  const seen = new Map();
  for (let k = 0; k < count; k++) {
    const key = String(draw());
    if (!(chances.get(key) > 1e-9)) expect.unreachable(`${key} has the chance ${chances.get(key)}`);
    seen.set(key, (seen.get(key) ?? 0) + 1);
  }
  const bins = [{ expected: 0, observed: 0 }];
  for (const [key, chance] of [...chances].sort((a, b) => b[1] - a[1])) {
    if (bins.at(-1).expected >= 10) bins.push({ expected: 0, observed: 0 });
    bins.at(-1).expected += count * chance;
    bins.at(-1).observed += seen.get(key) ?? 0;
  }
  const chiSquared = sum(
    bins.map(({ expected, observed }) => (observed - expected) ** 2 / Math.max(expected, 2)),
  );
  // Wilson and Hilferty's quantile.
  const variance = 2 / (9 * bins.length);
  expect(chiSquared).toBeLessThan(bins.length * (1 - variance + 4.3 * Math.sqrt(variance)) ** 3);
}

export function expectPerfect({ n, edges }, matching) {
  expect(matching).toHaveLength(n / 2);
  expect(new Set([...matching].flatMap((k) => edges[k].slice(0, 2))).size).toBe(n);
}
