import { LatticeWalker, logPfaffian, type Matrix, PfaffianUpdater } from "@ltlt/pfaffian";
import { checkLogarithm, logProduct } from "../problems/checks";
import { Particles } from "../problems/hops";
import { skewProblem } from "../problems/skew";
import { against, type Contender, race } from "../race";
import type { Suite } from "./suite";

const [ONE_ROW, UPDATER_STEP] = ["accepted row", "step, PfaffianUpdater"];
/** Enough that flushes, drift checks and refactorings enter each sample's mean. */
const movesFor = (n: number): number => Math.max(512, Math.floor(2 ** 17 / n) & -4);

export const walkersSuite: Suite = {
  summary: "each kind of move of n particles on 2n sites, with the gathering of rows, per move",
  defaultSizes: [32, 256],
  dtypes: ["float64"],
  measure({ size: n }, _, rules) {
    const F = skewProblem("float64", 2 * n).A;
    const moves = [
      updater(ONE_ROW, F, hop(1)),
      updater("accepted two rows", F, twoRows),
      updater("accepted append or remove", F, appendOrRemove),
      exchangeRatios(F),
    ];
    const steps = [updater(UPDATER_STEP, F, hop(4)), latticeSteps("step, LatticeWalker", F, 4)];
    return race([...against(ONE_ROW, moves), ...against(UPDATER_STEP, steps)], rules);
  },
};

/** The particles on N sites, by name. Near 2/5 and 1/2 of the sites, a walker changes its method. */
export const FILLINGS: Readonly<Record<string, (N: number) => number>> = {
  "12 particles": () => 12,
  "1/8 filled": (N) => N / 8,
  "2/5 filled": (N) => 0.4 * N,
  "1/2 filled": (N) => N / 2,
};

export const densitySuite: Suite = {
  summary: "a LatticeWalker's accepted move on n sites, against PfaffianUpdater's, by filling",
  defaultSizes: [256, 2048],
  dtypes: ["float64"],
  measure({ size: N }, _, rules) {
    const F = skewProblem("float64", N).A;
    return Object.entries(FILLINGS).flatMap(([name, particles]) => {
      const count = 2 * Math.ceil(Math.min(particles(N), N / 2) / 2);
      const row = updater(`PfaffianUpdater, ${name}`, F, hop(1), count);
      return race(against(row.name, [row, latticeSteps(name, F, 1, count)]), rules);
    });
  },
};

/** Makes move number k. `rows` are two of length n, and two of n + 2. */
type Step = (
  walker: PfaffianUpdater,
  particles: Particles,
  rows: Float64Array[],
  k: number,
) => void;

function updater(name: string, F: Matrix, step: Step, count?: number): Contender {
  const particles = new Particles(F, count);
  const n = particles.count;
  const walker: PfaffianUpdater = new PfaffianUpdater(particles.matrix());
  const rows = [n, n, n + 2, n + 2].map((length) => new Float64Array(length));
  return {
    name,
    library: "ltlt",
    n,
    items: movesFor(n),
    run() {
      for (let k = movesFor(n); k > 0; k--) step(walker, particles, rows, k);
    },
    check: () => particles.check(walker.logPfaffian()),
  };
}

/** One hop in `period` is accepted. */
function hop(period: number): Step {
  return (walker, particles, rows, k) => {
    const i = particles.anyParticle();
    const hole = particles.anyHole();
    particles.swap(i, hole);
    walker.propose(i, particles.gather(i, rows[0]));
    if (k % period === 0) walker.accept();
    else {
      walker.reject();
      particles.swap(i, hole);
    }
  };
}

const twoRows: Step = (walker, particles, rows) => {
  const i = particles.anyParticle(1);
  const hole = particles.anyHole(1);
  particles.swap(i, hole);
  particles.swap(i + 1, hole + 1);
  walker.proposeRows([i, i + 1], [particles.gather(i, rows[0]), particles.gather(i + 1, rows[1])]);
  walker.accept();
};

const appendOrRemove: Step = (walker, particles, rows, k) => {
  const { count, sites } = particles;
  if (k % 2 === 0) {
    particles.swap(count, particles.anyHole());
    particles.swap(count + 1, particles.anyHole());
    particles.count += 2;
    walker.proposeAppend(particles.gather(count, rows[2]), particles.gather(count + 1, rows[3]));
  } else {
    const p = particles.anyParticle(2);
    walker.proposeRemove(p, p + 2);
    for (const i of [p + 2, p]) {
      const site = sites[i];
      sites.copyWithin(i, i + 1, particles.count--)[particles.count] = site;
    }
  }
  walker.accept();
};

/** One hop in `period` is accepted. */
function latticeSteps(name: string, F: Matrix, period: number, count?: number): Contender {
  const particles = new Particles(F, count);
  const n = particles.count;
  const walker = new LatticeWalker(F, particles.sites.subarray(0, n));
  const [moved, target] = [new Int32Array(1), new Int32Array(1)];
  return {
    name,
    library: "ltlt",
    n,
    items: movesFor(n),
    run() {
      for (let k = movesFor(n); k > 0; k--) {
        moved[0] = particles.anyParticle();
        const hole = particles.anyHole();
        target[0] = particles.sites[hole];
        walker.propose(moved, target);
        if (k % period === 0) {
          walker.accept();
          particles.swap(moved[0], hole);
        } else walker.reject();
      }
    },
    check: () => particles.check(walker.logPfaffian()),
  };
}

/** A hop is accepted between runs, off the clock, so that the mean is over all queue lengths. */
function exchangeRatios(F: Matrix): Contender {
  const particles = new Particles(F);
  const [n, { sites }] = [particles.count, particles];
  const walker = new LatticeWalker(F, sites.subarray(0, n));
  const [moved, targets] = [new Int32Array(2), new Int32Array(2)];
  let [hole, ratio, runs] = [0, 0, 0];
  return {
    name: "two-particle ratio",
    library: "ltlt",
    n,
    items: movesFor(n),
    minRunsPerSample: 24,
    prepare() {
      const [i, next] = [particles.anyParticle(), particles.anyHole()];
      walker.propose([i], [sites[next]]);
      walker.accept();
      particles.swap(i, next);
    },
    run() {
      for (let k = movesFor(n); k > 0; k--) {
        moved[0] = particles.anyParticle(1);
        moved[1] = moved[0] + 1;
        hole = particles.anyHole(1);
        targets[0] = sites[hole];
        targets[1] = sites[hole + 1];
        ratio = walker.ratio(moved, targets) as number;
      }
    },
    check() {
      // A fresh Pfaffian would take the walker out of the cache, so only some runs get one.
      if (runs++ % 24 > 0) return;
      const exchange = (): void => [0, 1].forEach((k) => void particles.swap(moved[k], hole + k));
      const before = walker.logPfaffian();
      exchange();
      const after = logPfaffian(particles.matrix());
      exchange();
      const { sign, logAbs } = logProduct([before.sign, ratio]);
      checkLogarithm({ sign, logAbs: logAbs + before.logAbs }, after, 1e-4);
    },
  };
}
