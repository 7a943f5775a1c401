// What more digits cost, and what a sparse inverse does.
import { factorSparse, logPfaffian, Matrix, SparseSkew } from "@ltlt/pfaffian";
import { denseOf, edgesOf } from "@ltlt/testing/models";
import { aztec, type Model, plusMinusGlass, triangles } from "@ltlt/testing/physics";
import { checkLogarithm } from "../problems/checks";
import { latticeProblem } from "../problems/lattice";
import { seededRandom } from "../problems/numbers";
import { skewProblem } from "../problems/skew";
import { against, type Contender, contender, type Rules, race } from "../race";
import { ourPfaffian } from "./ours";
import type { Suite } from "./suite";

const accuracy = 1e-9;
const ARB_BITS = 256;
const BLOCK = 100;
/** Above this size, an inverse would take most of a minute. */
const LARGEST_INVERTED = 128;

/** Each sample takes seconds. */
function briefly(rules: Rules): Rules {
  return { ...rules, samples: Math.min(rules.samples, 3) };
}

export const digitsSuite: Suite = {
  summary: `logPfaffian of weakly linked triangles to ${accuracy}, against a random matrix and Arb's LU`,
  defaultSizes: [600],
  dtypes: ["float64"],
  measure({ size }, { arb }, rules) {
    const A = Matrix.from(denseOf(triangles(2 * Math.ceil(size / 6), 1e-30, 1)));
    // The second rung happens to be right here, though its estimate cannot tell.
    const [n, expected] = [A.rows, logPfaffian(A)];
    const ours = contender({
      name: "accuracy",
      library: "ltlt",
      n,
      run: () => logPfaffian(A, { accuracy }),
      check: (got) => checkLogarithm(got, expected, accuracy),
    });
    const peers = arb ? [arb(n, A.data as Float64Array, ARB_BITS, expected.logAbs)] : [];
    const plain = { ...ourPfaffian(skewProblem("float64", n)), name: "plain" };
    return race(against("plain", [plain, ours, ...peers]), briefly(rules));
  },
};

/** The probabilities of the edges at each index add up to 1. */
function checkProbabilities({ order, edges }: Model, M: SparseSkew): void {
  const sums = new Float64Array(order);
  for (const [i, j, w] of edges) for (const end of [i, j]) sums[end] += w * (M.get(j, i) as number);
  if (!sums.every((sum) => Math.abs(sum - 1) < 1e3 * accuracy))
    throw new Error("its rows do not add up to 1");
}

function sparseDigitsSuite(
  what: string,
  size: number,
  build: (size: number) => Model,
  logAbsOf: (size: number, S: SparseSkew) => number,
): Suite {
  return {
    summary: `logPfaffian and inverseOnPattern of ${what} to ${accuracy}, against a plain call on a board`,
    defaultSizes: [size],
    dtypes: ["float64"],
    measure(which, _, rules) {
      const model = build(which.size);
      const S = SparseSkew.fromEdges(...edgesOf(model));
      const board = latticeProblem(2 * Math.round(Math.sqrt(S.order) / 2), 2, false);
      const logAbs = logAbsOf(which.size, S);
      const common = { library: "ltlt", n: S.order } as const;
      const entries: Contender[] = [
        contender({
          ...common,
          name: "plain",
          n: board.S.order,
          run: () => logPfaffian(board.S),
          check: (got) => checkLogarithm(got, board.pfaffian, 1e-12 * S.order),
        }),
        contender({
          ...common,
          name: "accuracy",
          baseline: "plain",
          run: () => logPfaffian(S, { accuracy }),
          check: (got) => checkLogarithm(got, { sign: got.sign, logAbs }, 2 * accuracy),
        }),
        contender({
          ...common,
          name: "factorSparse + inverseOnPattern",
          baseline: "accuracy",
          run: () => factorSparse(S, { accuracy }).inverseOnPattern(),
          check: (M) => checkProbabilities(model, M),
        }),
      ];
      return race(which.size > LARGEST_INVERTED ? entries.slice(0, 2) : entries, briefly(rules));
    },
  };
}

export const aztecDigitsSuite = sparseDigitsSuite(
  "an Aztec diamond of this order",
  100,
  aztec,
  (N) => (Math.LN2 * N * (N + 1)) / 2,
);
export const glassDigitsSuite = sparseDigitsSuite(
  "a ±J glass with this side at β = 5",
  128,
  (side) => plusMinusGlass(side, 5, 1),
  (_, S) => logPfaffian(S, { accuracy: 1e-15 }).logAbs,
);

export const blockSuite: Suite = {
  summary: `inverseOn for ${BLOCK} random indices of a board with this side, against factorSparse`,
  defaultSizes: [256],
  dtypes: ["float64"],
  measure({ size }, _, rules) {
    const { S, pfaffian } = latticeProblem(size, 2, false);
    const [random, f, n] = [seededRandom(size), factorSparse(S), S.order];
    const indices = Array.from({ length: BLOCK }, () => Math.floor(random() * n));
    const column = f.solve(new Float64Array(n).map((_, i) => +(i === indices[0]))) as number[];
    const factoring = contender({
      name: "factorSparse",
      library: "ltlt",
      n,
      run: () => factorSparse(S),
      check: (got) => checkLogarithm(got.logPfaffian(), pfaffian, 1e-12 * n),
    });
    let fresh = f;
    const block = contender({
      name: "inverseOn",
      library: "ltlt",
      n,
      // The first call on a factorization also measures its error.
      prepare() {
        fresh = f.refactor(S);
      },
      run: () => fresh.inverseOn(indices),
      check(M) {
        if (!indices.every((i, k) => Math.abs((M.get(k, 0) as number) - column[i]) < 1e-10))
          throw new Error("it differs from a solve");
      },
    });
    return race(against("factorSparse", [factoring, block]), briefly(rules));
  },
};
