import {
  logLeadingPfaffians,
  logPfaffian,
  lowestModes,
  Matrix,
  SparseSkew,
  samplePointProcess,
} from "@ltlt/pfaffian";
import { isingStrings, vortices } from "@ltlt/testing/fermions";
import { edgesOf } from "@ltlt/testing/models";
import { checkLogarithm } from "../problems/checks";
import { seededRandom } from "../problems/numbers";
import { skewProblem } from "../problems/skew";
import { against, type Contender, contender, race, spread } from "../race";
import type { Library, Measurement } from "../report";
import type { Suite } from "./suite";

/** Its leading Pfaffians are the parities of a half-filled chain's segments, which vanish for odd lengths. */
function halfFilledParities(n: number): Matrix {
  const A = Matrix.zeros(n, n);
  for (let p = 0; p < n; p += 2) {
    for (let q = 1; q < n; q += 2) {
      const distance = (q - 1 - p) / 2;
      const entry =
        distance % 2 ? Math.sin((Math.PI * distance) / 2) / ((Math.PI * distance) / 2) : 0;
      A.set(p, q, entry);
      A.set(q, p, -entry);
    }
  }
  return A;
}

export const leadingSuite: Suite = {
  summary: "logLeadingPfaffians, each against logPfaffian of the same matrix",
  defaultSizes: [1000],
  dtypes: ["float64"],
  measure({ size: n }, _, rules) {
    const ising = (field: number): Matrix => Matrix.from(isingStrings(n / 2, field).as("float64"));
    const matrices = {
      random: skewProblem("float64", n).A,
      "ordered Ising": ising(0.5),
      "critical Ising": ising(1),
      "paramagnetic Ising": ising(1.1),
      "every other block singular": halfFilledParities(n),
    };
    return Object.entries(matrices).flatMap(([name, A]) => {
      const truth = logPfaffian(A, { accuracy: 1e-7 });
      const [whole, leading] = [
        contender({
          name: `logPfaffian, ${name}`,
          library: "ltlt",
          n,
          run: () => logPfaffian(A),
          check: (got) => checkLast(got.sign as number, got.logAbs),
        }),
        contender({
          name,
          library: "ltlt",
          n,
          run: () => logLeadingPfaffians(A),
          check: ({ sign, logAbs }) => checkLast(sign[n / 2 - 1], logAbs[n / 2 - 1]),
        }),
      ];
      function checkLast(sign: number, logAbs: number): void {
        if (sign !== 0 || truth.sign !== 0) checkLogarithm({ sign, logAbs }, truth, 1e-6);
      }
      return race(against(whole.name, [whole, leading]), rules);
    });
  },
};

export const samplingSuite: Suite = {
  summary: "samplePointProcess of a half-filled Fermi sea, against logPfaffian of a random matrix",
  defaultSizes: [512, 2048],
  dtypes: ["float64"],
  measure({ size: n }, _, rules) {
    const [sites, random, { A, pfaffian }] = [n / 2, seededRandom(1), skewProblem("float64", n)];
    const filled = (sites >> 1) | 1;
    const K = Matrix.zeros(n, n);
    for (let i = 0; i < sites; i++) {
      for (let j = 0; j < sites; j++) {
        const angle = (Math.PI * (i - j)) / sites;
        const entry = (i === j ? filled : Math.sin(filled * angle) / Math.sin(angle)) / sites;
        K.set(2 * i, 2 * j + 1, entry);
        K.set(2 * j + 1, 2 * i, -entry);
      }
    }
    const entries: Contender[] = [
      contender({
        name: "logPfaffian",
        library: "ltlt",
        n,
        run: () => logPfaffian(A),
        check: (got) => checkLogarithm(got, pfaffian, 1e-8),
      }),
      contender({
        name: "samplePointProcess",
        library: "ltlt",
        n,
        run: () => samplePointProcess(K, random),
        check({ length }) {
          if (length !== filled) throw new Error(`expected ${filled} particles, got ${length}`);
        },
      }),
    ];
    return race(against("logPfaffian", entries), rules);
  },
};

const LEVELS = 5;
/** Each sample takes seconds. */
const MOST_SAMPLES = 3;
const ARPACK = "splu + eigs";

export const modesSuite: Suite = {
  summary: "five levels of a p + ip superconductor with this side and two vortices, against SciPy",
  defaultSizes: [100],
  dtypes: ["float64"],
  measure({ size }, { scipy }, rules) {
    const S = SparseSkew.fromEdges(...edgesOf(vortices(size))) as SparseSkew<"float64">;
    const [ours, theirs]: number[][] = [[], []];
    for (let round = 0; round < Math.min(rules.samples, MOST_SAMPLES); round++) {
      const start = performance.now();
      // The call checks its own residuals.
      const { values } = lowestModes(S, { count: Math.min(LEVELS, size) });
      ours.push((performance.now() - start) / 1e3);
      const peer = scipy?.(S, values.length, rules.threads);
      if (peer === undefined) continue;
      theirs.push(peer.seconds);
      if (!values.every((value, k) => Math.abs(value - peer.values[k]) < 1e-9))
        throw new Error(`lowestModes gave ${values}, and SciPy ${peer.values}`);
    }
    const measurement = (name: string, library: Library, times: number[]): Measurement => ({
      name,
      library,
      n: S.order,
      unit: "seconds",
      ...spread(times),
      gflops: null,
      baseline: scipy ? ARPACK : null,
      ratio: scipy ? spread(times).median / spread(theirs).median : null,
    });
    const peer = scipy ? [measurement(ARPACK, "SciPy", theirs)] : [];
    return [measurement("lowestModes", "ltlt", ours), ...peer];
  },
};
