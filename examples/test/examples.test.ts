import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { logPfaffianBySchur, Plain } from "@ltlt/testing";
import { describe, expect, onTestFinished, test } from "vitest";
import { grid, randomBonds } from "../grid";
import { lowestMode, majoranaNumber } from "../kitaev";
import { bondsOf, pairing } from "../monte-carlo";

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

test("dominoes", () => {
  expect(printed("dominoes.ts")).toMatch(/^tilings = 12988816\nln tilings = 16\.379599/);
  expect(printed("dominoes.ts --width 64 --height 64")).toMatch(/^ln tilings = 1175\.24872808/);
});

describe("Ising models on the 4×4 lattice agree with enumeration", () => {
  const { graph, from, to } = grid(4, 4);
  function enumerated(bonds, beta) {
    const energyOf = (spins) =>
      sum(bonds.map((J, k) => (((spins >> from[k]) ^ (spins >> to[k])) & 1 ? J : -J)));
    const energies = range(2 ** 16).map(energyOf);
    const least = energies.reduce((a, b) => Math.min(a, b));
    const weights = energies.map((energy) => Math.exp(beta * (least - energy)));
    const energy = sum(weights.map((weight, k) => weight * energies[k])) / sum(weights);
    return { logZ: Math.log(sum(weights)) - beta * least, energy, energyOf };
  }

  test("a cold spin glass, whose sample is a ground state", () => {
    const [first, ...rows] = printed("spin-glass.ts --width 4 --height 4 --seed 7 --beta 25").split(
      "\n",
    );
    const { logZ, energy, energyOf } = enumerated(randomBonds(graph, 0.5, 7), 25);
    expect(Number(first.split("=")[1])).toBeCloseTo(logZ, 6);
    const spins = rows.join("").match(/[+-]/g);
    expect(energyOf(sum(spins.map((spin, site) => (spin === "+") << site)))).toBeCloseTo(energy, 6);
  });

  test("the temperature scan, which writes its plot", () => {
    const folder = mkdtempSync(join(tmpdir(), "ltlt-scan-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const text = printed(`temperature-scan.ts --side 4 --steps 4 --output ${folder}/scan.svg`);
    const [, ...got] = /glass, T = 1.00: energy (.+), entropy (.+)/.exec(text).map(Number);
    const { logZ, energy } = enumerated(randomBonds(graph, 0.5, 1), 1);
    expect(got).toEqual([energy, logZ + energy].map((total) => expect.closeTo(total / 16, 5)));
    expect(readFileSync(`${folder}/scan.svg`, "utf8")).toMatch(/^<svg.*xmlns.*>ferromagnet</s);
  }, 60_000);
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
