import {
  DTYPES,
  isSingle,
  logDistance,
  logPfaffianBySchur,
  minus,
  modulus,
  over,
  Plain,
  Random,
  thrownBy,
  times,
} from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { backend, configure, LatticeWalker, logPfaffian } from "../src";

import { valueAt } from "./values";

function ratioOf(F, before, after) {
  if (new Set(after).size < after.length) return 0;
  const [a, b] = [before, after].map((sites) => logPfaffianBySchur(F.on(sites)));
  return times(over(b.sign, a.sign), Math.exp(b.logAbs - a.logAbs));
}

describe.each(DTYPES)("%s", (dtype) => {
  const bound = isSingle(dtype) ? 5e-3 : 1e-9;

  // An infinite tolerance keeps refactoring from hiding a wrong update.
  test.each([
    [13, 8, {}],
    [9, 6, { queueDepth: 1 }],
    [80, 10, { queueDepth: 5, driftTolerance: isSingle(dtype) ? 1e-4 : Number.POSITIVE_INFINITY }],
    [120, 10, { driftTolerance: isSingle(dtype) ? 1e-4 : Number.POSITIVE_INFINITY }],
  ])(
    "on %i sites, %i particles hop, stay, swap and collide as fresh Pfaffians say, with %o",
    (N, n, options) => {
      const random = new Random(N, dtype);
      const F = random.skew(N);
      let sites = random.permutation(N).slice(0, n);
      let walker = new LatticeWalker(F.as(dtype), sites, options);
      const draw = (count) => {
        const particles = random.permutation(n).slice(0, count);
        const targets = particles.map(() =>
          random.below(3) ? random.below(N) : sites[particles[random.below(count)]],
        );
        return [particles, targets, sites.map((site, i) => targets[particles.indexOf(i)] ?? site)];
      };
      for (let step = 0; step < 400; step++) {
        const [particles, targets, after] = draw(random.below(5));
        const [ratio, expected] = [walker.propose(particles, targets), ratioOf(F, sites, after)];
        expect(modulus(minus(ratio, expected))).toBeLessThanOrEqual(
          expected === 0 ? 0 : bound * (1 + modulus(expected)),
        );
        // Other ratios leave the proposal alone.
        const others = [draw(2), draw(2)];
        const listed = walker.ratios(
          others.flatMap(([p]) => p),
          others.flatMap(([, t]) => t),
          2,
        );
        for (const [k, [p, t]] of others.entries())
          expect(valueAt(listed, k, dtype)).toEqual(walker.ratio(p, t));
        if (random.uniform() < modulus(expected) ** 2) {
          walker.accept();
          sites = after;
        }
        if (step % 50 === 0) walker = walker.clone();
        expect([...walker.sites()]).toEqual(sites);
        expect(logDistance(walker.logPfaffian(), logPfaffianBySchur(F.on(sites)))).toBeLessThan(
          bound,
        );
      }
      const { proposed, accepted, refactorings } = walker.statistics();
      expect([proposed, accepted > 80, refactorings < 8]).toEqual([400, true, true]);
      const G = Plain.of(walker.gradient());
      expect(F.on(sites).times(G.on(sites).transpose()).distance(Plain.identity(n))).toBeLessThan(
        bound,
      );
      expect(G.on(sites).distance(walker.occupiedGradient())).toBe(0);
      expect(G.map((x, i, j) => (sites.includes(i) && sites.includes(j) ? 0 : x)).largest()).toBe(
        0,
      );
    },
  );

  test.each([12, 120])(
    "on %i sites, a spin exchange works though its single hops have ratio 0, and errors change nothing",
    (N) => {
      const random = new Random(2, dtype);
      const F = random.skew(N, (i, j) => i >= 6 && j < 6);
      const walker = new LatticeWalker(F.as(dtype), [0, 7, 2, 9, 4, 11]);
      expect(modulus(walker.propose([0], [6]))).toBe(0);
      expect(thrownBy(() => walker.accept())).toMatchObject({ code: "SINGULAR" });
      walker.propose([0, 1], [6, 1]);
      for (const [particles, sites] of [
        [[6], [1]],
        [[0], [N]],
        [
          [0, 0],
          [1, 3],
        ],
        [[0], []],
      ]) {
        expect(thrownBy(() => walker.propose(particles, sites))).toMatchObject({ code: "SHAPE" });
      }
      walker.accept();
      expect(
        logDistance(walker.logPfaffian(), logPfaffianBySchur(F.on([6, 1, 2, 9, 4, 11]))),
      ).toBeLessThan(bound);
      expect(thrownBy(() => walker.accept())).toMatchObject({ code: "BAD_STATE" });
      for (const sites of [
        [0, 1],
        [0, 0],
        [0, 7, 2],
      ]) {
        expect(thrownBy(() => new LatticeWalker(F.as(dtype), sites))).toMatchObject({
          code: "SINGULAR",
        });
      }
    },
  );

  test.each([12, 120])("on %i sites, a hop to a singular matrix is undone", (N) => {
    const start = new Random(4, dtype).skew(N);
    // Site 9 is a copy of site 0, times 3.
    const F = Plain.skew(N, (i, j) => (i === 9 ? times(3, start.get(0, j)) : start.get(i, j)));
    const walker = new LatticeWalker(F.as(dtype), [0, 1, 2, 3]);
    walker.propose([2], [9]);
    expect(thrownBy(() => walker.accept())).toMatchObject({ code: "SINGULAR" });
    expect([...walker.sites()]).toEqual([0, 1, 2, 3]);
    const expected = ratioOf(F, [0, 1, 2, 3], [0, 1, 5, 3]);
    expect(modulus(minus(walker.ratio([2], [5]), expected))).toBeLessThan(bound);
    expect(new LatticeWalker(F.as(dtype), []).occupiedGradient().shape).toEqual([0, 0]);
  });
});

test.each([20, 120])(
  "a walker on %i sites goes on when memory grows, and when the back end changes under a proposal",
  (N) => {
    const { instructionSet } = backend();
    const random = new Random(9);
    const F = random.skew(N);
    const walker = new LatticeWalker(F.as("float64"), [0, 1, 2, 3, 4, 5]);
    const interruptions = [
      () => logPfaffian(random.skew(700).as("float64")),
      () => configure({ instructionSet: "simd128" }),
      () => configure({ instructionSet }),
      () => {},
    ];
    for (const [k, interrupt] of interruptions.entries()) {
      const sites = [...walker.sites()];
      const ratio = walker.propose([k, 5], [10 + k, 15 + k]);
      expect(
        modulus(minus(ratio, ratioOf(F, sites, sites.with(k, 10 + k).with(5, 15 + k)))),
      ).toBeLessThan(1e-11);
      interrupt();
      walker.accept();
    }
    expect(walker.statistics().refactorings).toBe(0);
  },
);
