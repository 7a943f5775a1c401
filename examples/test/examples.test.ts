import { spawnSync } from "node:child_process";
import { logPfaffianBySchur, Plain } from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { logTilings, tilings } from "../dominoes";
import { lowestMode, majoranaNumber } from "../kitaev";
import { bondsOf, pairing } from "../monte-carlo";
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

test("the open Kitaev chain has an end mode in the topological phase alone", () => {
  // With Δ = t, its weight falls by (μ/2t)² from site to site.
  const { energy, weights } = lowestMode({ sites: 60, mu: 1, t: 1, delta: 1 });
  expect(energy).toBeLessThan(1e-14);
  for (const site of [0, 1, 2, 5]) {
    for (const at of [site, 59 - site]) expect(weights[at]).toBeCloseTo(0.375 / 4 ** site, 10);
  }
  expect(lowestMode({ sites: 60, mu: 3, t: 1, delta: 1 }).energy).toBeCloseTo(1, 1);
});

test("variational Monte Carlo agrees with the exact sum on the 4×4 lattice", () => {
  const [F, bonds] = [Plain.of(pairing(4, 0.6)), bondsOf(4)];
  const psi = range(2 ** 16).map((spins) => {
    const orbitals = range(16).map((i) => i + 16 * ((spins >> i) & 1));
    if (orbitals.filter((orbital) => orbital < 16).length !== 8) return 0;
    const { sign, logAbs } = logPfaffianBySchur(F.on(orbitals));
    return logAbs === -Infinity ? 0 : sign.re * Math.exp(logAbs);
  });
  // S·S′ is half the exchange of the two spins, less ¼.
  const terms = psi.map((amplitude, spins) => {
    const exchanged = ([i, j]) =>
      ((spins >> i) ^ (spins >> j)) & 1 ? spins ^ (1 << i) ^ (1 << j) : spins;
    return (
      amplitude && amplitude * sum(bonds.map((bond) => psi[exchanged(bond)] / 2 - amplitude / 4))
    );
  });
  const exact = sum(terms) / sum(psi.map((amplitude) => amplitude ** 2)) / 16;
  // It lies between the ground state and the Néel state.
  expect(exact).toBeGreaterThan(-0.70178);
  expect(exact).toBeLessThan(-0.5);

  const [mean, error] = printed("monte-carlo.ts --side 4 --gap 0.6 --sweeps 40000")
    .match(/-?[\d.]+/g)
    .map(Number);
  expect(error).toBeLessThan(0.002);
  expect(Math.abs(mean - exact)).toBeLessThan(4 * error);
}, 60_000);

test.each([
  ["dominoes.ts --width wide", "expected a number for --width"],
  ["spin-glass.ts --height 2.5", "expected height to be a positive integer"],
  ["monte-carlo.ts --side 3", "expected side to be a positive multiple of 2"],
])("%s is refused", (line, message) => {
  expect(run(line)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});
