import {
  DTYPES,
  denseOf,
  gas,
  inType,
  isSingle,
  logDistance,
  logPfaffianBySchur,
  modulus,
  Plain,
  Random,
  thrownBy,
} from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { LatticeWalker, logPfaffian, Matrix, startingSites } from "../src";

const from = (start, length) => Array.from({ length }, (_, i) => start + i);
const spins = (L, up, down = up) => [
  { sites: from(0, L), count: up },
  { sites: from(L, L), count: down },
];

/** Pairs an up spin on site i with a down spin on site j. */
function singlets(L, f) {
  const edges = from(0, L * L).map((at) => [at % L, L + Math.floor(at / L)]);
  return { order: 2 * L, edges: edges.map(([i, j]) => [i, j, f(i, j - L)]) };
}

/** A ring with its lowest `filled` orbitals, an odd number. */
const fermiSea = (L, filled) =>
  singlets(L, (i, j) => {
    const angle = (Math.PI * (i - j)) / L;
    return (i === j ? filled : Math.sin(filled * angle) / Math.sin(angle)) / L;
  });

const neighbourBonds = (side) =>
  singlets(side * side, (i, j) => {
    const [dx, dy] = [(i % side) - (j % side), Math.floor(i / side) - Math.floor(j / side)];
    return dx * dx + dy * dy === 1 ? dx * dx - dy * dy : 0;
  });

/** Checks the counts, and that no hop within a group more than doubles the Pfaffian. */
function expectLocalMaximum(F, groups, sites) {
  const walker = new LatticeWalker(F, sites);
  const homes = groups.flatMap((group) => Array(group.count).fill(group.sites));
  expect(homes.map((home, i) => home.includes(sites[i]))).toEqual(Array(sites.length).fill(true));
  const sizes = homes.flatMap((home, i) => home.map((site) => modulus(walker.ratio([i], [site]))));
  expect(sizes.reduce((a, b) => Math.max(a, b))).toBeLessThan(2.001);
  return walker;
}

describe.each(DTYPES)("%s", (dtype) => {
  test.each([
    ["a Fermi sea", fermiSea(150, 75), spins(150, 75)],
    ["a dilute Fermi sea", fermiSea(150, 7), spins(150, 7)],
    ["doped bonds between neighbours", neighbourBonds(10), spins(100, 30)],
    ["a dilute gas", gas(120, 0.1, 1), [{ sites: from(0, 120), count: 60 }]],
    ["a gas on nearly all its sites", gas(120, 0.1, 1), [{ sites: from(0, 120), count: 110 }]],
  ])("%s gets a well-conditioned start", (_, model, groups) => {
    const F = denseOf(inType(model, dtype), dtype);
    const sites = startingSites(F, groups);
    const walker = expectLocalMaximum(F, groups, sites);
    const truth = logPfaffianBySchur(Plain.of(Matrix.from(F)).on([...sites]));
    expect(logDistance(walker.logPfaffian(), truth)).toBeLessThan(isSingle(dtype) ? 1e-3 : 1e-11);
  });

  test("more particles than a Fermi sea holds, or unequal spins, are singular", () => {
    const F = denseOf(inType(fermiSea(40, 11), dtype), dtype);
    for (const groups of [spins(40, 12), spins(40, 10, 12), 24, 21])
      expect(thrownBy(() => startingSites(F, groups))).toMatchObject({ code: "SINGULAR" });
  });
});

test("sites whose scales lie far apart get a start", () => {
  const random = new Random(3);
  const scales = from(0, 40).map(() => 10 ** (60 * random.uniform() - 30));
  const plain = random.skew(40);
  const F = plain.map((x, i, j) => x.re * (scales[i] * scales[j]));
  const sites = [...startingSites(F.as("float64"), 30)];
  const { sign, logAbs } = logPfaffianBySchur(plain.on(sites));
  const truth = { sign, logAbs: sites.reduce((sum, site) => sum + Math.log(scales[site]), logAbs) };
  const walker = new LatticeWalker(F.as("float64"), sites);
  expect(logDistance(walker.logPfaffian(), truth)).toBeLessThan(1e-10);
});

test("on sparse patterns, a start is found just when enumeration finds one", () => {
  const random = new Random(1);
  const outcomes = from(0, 150).map(() => {
    const F = random.skew(9, () => random.uniform() < 0.25);
    const order = random.permutation(9);
    const counts = [random.below(3), random.below(3)];
    counts.push(2 - ((counts[0] + counts[1]) % 2));
    const groups = counts.map((count, g) => ({ sites: order.slice(3 * g, 3 * g + 3), count }));
    const exists = from(0, 512)
      .map((bits) => from(0, 9).filter((site) => (bits >> site) & 1))
      .filter((set) =>
        groups.every((g) => set.filter((s) => g.sites.includes(s)).length === g.count),
      )
      .some((set) => logPfaffianBySchur(F.on(set)).logAbs > -25);
    const find = () => startingSites(F.as("float64"), groups);
    if (exists) expectLocalMaximum(F.as("float64"), groups, find());
    else expect(thrownBy(find)).toMatchObject({ code: "SINGULAR" });
    return exists;
  });
  expect(new Set(outcomes).size).toBe(2);
});

test("an unpaired orbital on a site of its own gives a Slater determinant of three particles", () => {
  const k = (2 * Math.PI) / 12;
  // The orbitals are cos kx and sin kx, which pair, and the constant.
  const F = Plain.skew(13, (i, j) => (i === 12 ? -1 : Math.sin(k * (j - i))));
  const groups = [
    { sites: from(0, 12), count: 3 },
    { sites: [12], count: 1 },
  ];
  const [x, y, z, extra] = startingSites(F.as("float64"), groups);
  const determinant = Math.sin(k * (y - x)) + Math.sin(k * (z - y)) + Math.sin(k * (x - z));
  const { sign, logAbs } = logPfaffian(F.on([x, y, z, extra]).as("float64"));
  expect(sign * Math.exp(logAbs)).toBeCloseTo(determinant, 12);
  expect(Math.abs(determinant)).toBeGreaterThan(1);
});

test("bad groups and options are refused", () => {
  const F = new Random(2).skew(6).as("float64");
  const good = { sites: [0, 1], count: 1 };
  for (const group of [
    null,
    { sites: [1, 2], count: 1 },
    { sites: [6], count: 1 },
    { sites: [2], count: 3 },
    { sites: [2] },
  ]) {
    const error = thrownBy(() => startingSites(F, [good, group]));
    expect(error).toMatchObject({ code: "SHAPE", index: 1 });
  }
  for (const particles of [8, -2, 1.5, good, undefined])
    expect(thrownBy(() => startingSites(F, particles))).toMatchObject({ code: "SHAPE" });
  expect(thrownBy(() => startingSites(F, 2, { seed: 1 }))).toMatchObject({ code: "BAD_OPTION" });
  expect(startingSites(F, 0)).toEqual(new Int32Array(0));
});
