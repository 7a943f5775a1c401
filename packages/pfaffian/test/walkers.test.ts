import {
  aztec,
  board,
  DTYPES,
  denseOf,
  gas,
  inType,
  isComplex,
  isSingle,
  kitaev,
  logDistance,
  logPfaffianBySchur,
  longRangeKitaev,
  minus,
  modulus,
  over,
  Plain,
  pfaffianByMinors,
  preciseLogPfaffian,
  Random,
  relativeErrorOf,
  spinGlass,
  thrownBy,
  times,
} from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import {
  backend,
  configure,
  LatticeWalker,
  logPfaffian,
  logPfaffianGradientBatch,
  logPfaffianMinors,
  Matrix,
  PfaffianUpdater,
  pfaffianGradientBatch,
  pfaffianMinors,
} from "../src";

const valueAt = (data, k, dtype) =>
  isComplex(dtype) ? { re: data[2 * k], im: data[2 * k + 1] } : data[k];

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

  test("an updater's entries, columns and clones, after indices have moved", () => {
    const random = new Random(3, dtype);
    const walker = new PfaffianUpdater(random.skew(12).as(dtype));
    walker.proposeRemove(1, 4);
    walker.accept();
    const twin = walker.clone();
    twin.proposeRemove(0, 1);
    twin.accept();
    const M = Plain.of(walker.inverse());
    expect(M.times(walker.matrix()).distance(Plain.identity(10))).toBeLessThan(bound);
    expect(M.distance(M.map((_, i, j) => walker.inverseEntry(i, j)))).toBeLessThan(bound);
    expect(M.distance(M.map((_, i, j) => valueAt(walker.inverseColumn(j), i, dtype)))).toBeLessThan(
      bound,
    );
    twin.refactor();
    expect(logDistance(twin.logPfaffian(), logPfaffianBySchur(twin.matrix()))).toBeLessThan(bound);
    expect([walker, twin].map((each) => each.statistics())).toMatchObject([
      { proposed: 1, accepted: 1, refactorings: 0 },
      { proposed: 2, accepted: 2, refactorings: 1 },
    ]);
  });

  test("a removal or an append that leaves a singular matrix is undone", () => {
    const random = new Random(4, dtype);
    const start = random.skew(8);
    // Rows 0 and 2 differ only in columns 1 and 5.
    const A = Plain.skew(8, (i, j) =>
      i === 2 && j === 0 ? 0 : j === 2 && i !== 5 ? start.get(i, 0) : start.get(i, j),
    );
    const walker = new PfaffianUpdater(A.as(dtype));
    const copy = [...A.row(3, dtype), 0, 1];
    for (const propose of [
      () => walker.proposeRemove(1, 5),
      () =>
        walker.proposeAppend(copy.with(9, 0), [...A.row(0, dtype).map((_, j) => +(j !== 3)), 0, 0]),
    ]) {
      propose();
      expect(thrownBy(() => walker.accept())).toMatchObject({ code: "SINGULAR" });
      expect(A.distance(walker.matrix())).toBe(0);
      expect(A.times(walker.inverse()).distance(Plain.identity(8))).toBeLessThan(bound);
    }
  });

  test("minors of mixed lengths", () => {
    const random = new Random(5, dtype);
    const A = random.skew(9);
    const lists = Array.from({ length: 60 }, (_, k) =>
      k % 7 ? random.permutation(9).slice(0, k % 9) : [3, 1, 3, 2],
    );
    const upper = A.map((x, i, j) => (i < j ? x : Number.NaN)).as(dtype);
    const [values, logs] = [
      pfaffianMinors(upper, lists, { triangle: "upper" }),
      logPfaffianMinors(A.as(dtype), lists),
    ];
    for (const [k, list] of lists.entries()) {
      for (const value of [
        valueAt(values, k, dtype),
        times(valueAt(logs.sign, k, dtype), Math.exp(logs.logAbs[k])),
      ]) {
        expect(modulus(minus(value, pfaffianByMinors(A, list)))).toBeLessThan(bound / 100);
      }
    }
    expect(
      thrownBy(() =>
        pfaffianMinors(A.as(dtype), [
          [0, 1],
          [2, 9],
        ]),
      ),
    ).toMatchObject({ code: "SHAPE", index: 1 });
  });

  test("gradients of a batch", () => {
    const random = new Random(6, dtype);
    const members = [random.skew(4), random.skew(4), new Plain(4, 4)];
    const inputs = members.map((A) => A.as(dtype));
    const [plain, log] = [
      pfaffianGradientBatch(inputs),
      logPfaffianGradientBatch(inputs.slice(0, 2)),
    ];
    expect(plain).toMatchObject({ shape: [3, 4, 4], dtype });
    // ∂Pf/∂A[0][1] = A[2][3]
    for (const k of [0, 1]) {
      expect(
        modulus(minus(valueAt(plain.data, 16 * k + 1, dtype), members[k].get(2, 3))),
      ).toBeLessThan(bound);
      expect(
        modulus(
          minus(
            times(valueAt(log.data, 16 * k + 1, dtype), pfaffianByMinors(members[k])),
            members[k].get(2, 3),
          ),
        ),
      ).toBeLessThan(bound);
    }
    expect(thrownBy(() => logPfaffianGradientBatch(inputs))).toMatchObject({
      code: "SINGULAR",
      index: 2,
    });
  });
});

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

test("100,000 accepted mixed moves of an updater stay within 1e-8, and make no buffers", () => {
  const random = new Random(8);
  const walker = new PfaffianUpdater(random.skew(24).as("float64"));
  const rowsFor = (indices, length) =>
    indices.map((i) =>
      Array.from({ length }, (_, j) =>
        indices.includes(j) ? Math.sign(j - i) / 2 : random.value(),
      ),
    );
  const step = (k) => {
    const [n, i] = [walker.order, random.below(walker.order - 3)];
    if (k % 4 === 0) walker.proposeAppend(...rowsFor([n, n + 1], n + 2));
    else if (k % 4 === 1) walker.proposeRows([i + 2, i], rowsFor([i + 2, i], n));
    else if (k % 4 === 2) walker.proposeRemove(i, i + 3);
    else walker.propose(i, rowsFor([i], n)[0]);
    walker.accept();
  };
  for (let k = 0; k < 100_000; k++) {
    step(k);
    if (k % 2000 === 0)
      expect(logDistance(walker.logPfaffian(), logPfaffian(walker.matrix()))).toBeLessThan(1e-8);
  }
  let rounds = 0;
  for (let round = 0; round < 20; round++) {
    const [{ refactorings }, before] = [walker.statistics(), process.memoryUsage().arrayBuffers];
    for (let k = 0; k < 20; k++) step(k);
    if (walker.statistics().refactorings > refactorings) continue;
    expect(process.memoryUsage().arrayBuffers).toBeLessThanOrEqual(before);
    rounds++;
  }
  expect(rounds).toBeGreaterThan(10);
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
