import {
  aztec,
  board,
  denseOf,
  gas,
  inType,
  kitaev,
  logDistance,
  longRangeKitaev,
  minus,
  modulus,
  over,
  Plain,
  preciseLogPfaffian,
  Random,
  relativeErrorOf,
  spinGlass,
} from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { LatticeWalker, logPfaffian, Matrix, PfaffianUpdater } from "../src";
import { mixedMoves } from "./moves";

test.each([
  ["float64", 64],
  ["complex128", 64],
  ["float64", 160],
])("%s: 100,000 accepted lattice moves on %i sites stay within 1e-8", (dtype, N) => {
  const random = new Random(7, dtype);
  const F = random.skew(N);
  const walker = new LatticeWalker(F.as(dtype), random.permutation(N).slice(0, 32));
  for (let accepted = 0; accepted < 100_000; ) {
    const first = random.below(30);
    const particles = [first, first + 1, first + 2].slice(random.below(3));
    if (
      random.uniform() >
      modulus(
        walker.propose(
          particles,
          particles.map(() => random.below(N)),
        ),
      )
    )
      continue;
    walker.accept();
    if (++accepted % 2000) continue;
    expect(
      logDistance(walker.logPfaffian(), logPfaffian(F.on([...walker.sites()]).as(dtype))),
    ).toBeLessThan(1e-8);
  }
});

test("100,000 accepted mixed moves of an updater stay within 1e-8", () => {
  const random = new Random(8);
  const walker = new PfaffianUpdater(random.skew(24).as("float64"));
  const step = mixedMoves(walker, random);
  for (let k = 0; k < 100_000; k++) {
    step(k);
    if (k % 2000 === 0)
      expect(logDistance(walker.logPfaffian(), logPfaffian(walker.matrix()))).toBeLessThan(1e-8);
  }
});

describe.each(["float64", "complex128"])("on physics matrices in %s", (dtype) => {
  test.each([
    ["a chain", kitaev(20, 0.2, 0.9)],
    ["a long-range chain", longRangeKitaev(20, 0.1, -0.9)],
    ["a board", board(6)],
    ["an Aztec diamond", aztec(4)],
    ["a gas", gas(40, 0.2, 1)],
    ["a dilute gas", gas(40, 0.03, 8)],
    ["a spin glass", spinGlass(3, 3, 1)],
  ])("both walkers follow holes that move through %s", (_, given) => {
    const [model, random] = [inType(given, dtype), new Random(1)];
    const F = Plain.of(Matrix.from(denseOf(model, dtype)));
    const truthOf = (sites) => {
      const edges = model.edges.map(([i, j, ...w]) => [sites.indexOf(i), sites.indexOf(j), ...w]);
      return preciseLogPfaffian({
        order: sites.length,
        edges: edges.filter(([i, j]) => i >= 0 && j >= 0),
      });
    };
    // The strongest bond's ends are left empty.
    const bond = given.edges
      .reduce((best, edge) => (Math.abs(edge[2]) > Math.abs(best[2]) ? edge : best))
      .slice(0, 2);
    const sites = random.permutation(model.order).filter((site) => !bond.includes(site));
    const [lattice, updater] = [
      new LatticeWalker(F.as(dtype), sites),
      new PfaffianUpdater(F.on(sites).as(dtype)),
    ];
    for (let step = 1; step <= 6000; step++) {
      const [i, site] = [random.below(sites.length), random.below(model.order)];
      if (sites.includes(site)) continue;
      const ratio = lattice.propose([i], [site]);
      if (!(random.uniform() < modulus(ratio) ** 2)) continue;
      const row = sites.map((other, j) =>
        j === i ? 0 : dtype === "float64" ? F.get(site, other).re : F.get(site, other),
      );
      expect(modulus(minus(over(updater.propose(i, row), ratio), 1))).toBeLessThan(1e-8);
      for (const walker of [lattice, updater]) walker.accept();
      sites[i] = site;
    }
    expect(lattice.statistics().accepted).toBeGreaterThan(2);
    for (const walker of [lattice, updater])
      expect(relativeErrorOf(walker.logPfaffian(), truthOf(sites))).toBeLessThan(1e-8);
  });
});
