import { spawnSync } from "node:child_process";
import { Plain, pfaffianByMinors } from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { logTilings, tilings } from "../dominoes";
import { majoranaNumber } from "../kitaev";
import { energy, pairing } from "../monte-carlo";
import { logPartition, randomBonds } from "../spin-glass";

function run(line) {
  const options = { cwd: new URL("..", import.meta.url), encoding: "utf8" };
  return spawnSync(process.execPath, ["--import", "tsx", ...line.split(" ")], options);
}

function printed(line) {
  const { status, stdout, stderr } = run(line);
  expect(status, stderr).toBe(0);
  return stdout;
}

const range = (count) => Array.from({ length: count }, (_, i) => i);
const sum = (values) => values.reduce((total, value) => total + value, 0);

describe("dominoes", () => {
  function logProductFormula(width, height) {
    const term = (k, side) => 4 * Math.cos((Math.PI * (k + 1)) / (side + 1)) ** 2;
    const [columns, rows] = [width, height].map((side) => range(Math.ceil(side / 2)));
    return sum(columns.flatMap((j) => rows.map((k) => Math.log(term(j, width) + term(k, height)))));
  }

  test("known counts", () => {
    expect(printed("dominoes.ts")).toMatch(/^tilings = 12988816\nln tilings = 16\.379599/);
    expect(tilings(12, 12)).toBe(53060477521960000n);
    expect(tilings(16, 16)).toBe(2444888770250892795802079170816n);
    expect(logTilings(64, 64)).toBeCloseTo(1175.2487280879975, 9);
    expect([tilings(3, 5), logTilings(3, 5)]).toEqual([0n, -Infinity]);
  });

  test("both paths agree with the product formula", () => {
    for (const even of [2, 4, 6]) {
      for (const other of [1, 2, 3, 5, 8]) {
        const expected = logProductFormula(even, other);
        expect(tilings(even, other)).toBe(BigInt(Math.round(Math.exp(expected))));
        expect(tilings(other, even)).toBe(tilings(even, other));
        expect(logTilings(even, other)).toBeCloseTo(expected, 11);
        expect(logTilings(other, even)).toBeCloseTo(expected, 11);
      }
    }
    expect(logTilings(100, 75)).toBeCloseTo(logProductFormula(100, 75), 8);
  });
});

describe("spin glass", () => {
  function enumerated(sites, bonds, beta) {
    const weight = (spins) =>
      Math.exp(
        beta *
          sum(bonds.map(({ from, to, J }) => (((spins >> from) ^ (spins >> to)) & 1 ? -J : J))),
      );
    return Math.log(sum(range(2 ** sites).map(weight)));
  }

  test.each(["1×5", "5×1", "2×2", "3×3", "5×3", "3×4"])("%s agrees with enumeration", (size) => {
    const [width, height] = size.split("×").map(Number);
    for (const [seed, beta] of [0, 0.3, 1, 4].entries()) {
      const bonds = randomBonds(width, height, seed);
      expect(bonds).toHaveLength(2 * width * height - width - height);
      const expected = enumerated(width * height, bonds, beta);
      expect(logPartition(width, height, bonds, beta)).toBeCloseTo(expected, 8);
    }
  });

  test("the command", () => {
    const logZ = Number(printed("spin-glass.ts --width 4 --height 4 --seed 7").split("=")[1]);
    expect(logZ).toBeCloseTo(enumerated(16, randomBonds(4, 4, 7), 1), 10);
  });
});

describe("Kitaev chain", () => {
  test("the number flips at |μ| = 2|t|", () => {
    for (const [sites, t, delta] of [
      [2, 1, 1],
      [10, -0.7, 0.2],
      [64, 3, -5],
    ]) {
      for (const x of [0, 1, -1.999999, 1.999999, -2.000001, 2.000001, 10]) {
        expect(majoranaNumber({ sites, mu: x * t, t, delta })).toBe(Math.abs(x) < 2 ? -1 : 1);
      }
    }
  });

  test("the command", () => {
    const lines = [...printed("kitaev.ts").matchAll(/μ = (.+): M = (.+)/g)];
    expect(lines).toHaveLength(8);
    for (const [, mu, number] of lines) expect(Number(number)).toBe(Math.abs(mu) < 2 ? -1 : 1);
  });
});

describe("variational Monte Carlo", () => {
  /** ⟨ψ|H|ψ⟩ / ⟨ψ|ψ⟩. At the boundary, antiperiodicity cancels the sign of reordering. */
  function exactEnergy(sites, particles, V, smearing) {
    const psi = range(2 ** sites).map((state) => {
      const x = range(sites).filter((site) => (state >> site) & 1);
      if (x.length !== particles) return 0;
      const f = (i, j) => pairing(sites, particles, smearing, x[i] - x[j]);
      return pfaffianByMinors(Plain.skew(particles, f)).re;
    });
    const terms = psi.flatMap((amplitude, state) =>
      range(sites).map((site) => {
        const bond = (1 << site) | (1 << ((site + 1) % sites));
        return (
          amplitude *
          ((state & bond) === bond ? V * amplitude : state & bond ? -psi[state ^ bond] : 0)
        );
      }),
    );
    return sum(terms) / sum(psi.map((amplitude) => amplitude ** 2));
  }

  test("the command agrees with the exact sum", () => {
    const line = "monte-carlo.ts --sites 10 --particles 4 --V 2 --smearing 0.4 --sweeps 60000";
    const [mean, error] = printed(line)
      .match(/-?[\d.]+/g)
      .map(Number);
    expect(error).toBeLessThan(0.02);
    expect(Math.abs(mean - exactEnergy(10, 4, 2, 0.4))).toBeLessThan(4 * error);
  });

  test("a sharp step is the free ground state, whose energy does not fluctuate", () => {
    const model = { sites: 20, particles: 6, V: 0, smearing: 1e-3, sweeps: 200, seed: 1 };
    const { mean, error } = energy(model);
    expect(mean).toBeCloseTo(sum([1, 3, 5].map((m) => -4 * Math.cos((Math.PI * m) / 20))), 9);
    expect(error).toBeLessThan(1e-9);
  });
});

test.each([
  ["dominoes.ts --width wide", "expected a number for --width"],
  ["spin-glass.ts --height 2.5", "expected height to be a positive integer"],
  ["monte-carlo.ts --particles 3", "expected particles to be a positive multiple of 2"],
])("%s is refused", (line, message) => {
  expect(run(line)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});
