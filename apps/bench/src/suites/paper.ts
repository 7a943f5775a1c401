import { ALGORITHMS, type Algorithm, ltlt } from "@ltlt/factor";
import { gemmt, Matrix, sandwichGemmt } from "@ltlt/kernels";
import { checkVector, negatedIfOdd } from "../problems/checks";
import { randomNumbers, seededRandom } from "../problems/numbers";
import { type SkewProblem, skewProblem } from "../problems/skew";
import { against, type Contender, race } from "../race";
import { countSwaps, ourFactorization } from "./ours";
import type { Suite } from "./suite";

export const algorithmsSuite: Suite = {
  summary: "the paper's eight algorithms",
  defaultSizes: [1024],
  measure({ size: n, dtype }, _, rules) {
    const problem = skewProblem(dtype, n);
    const permuted = pivotedBeforehand(problem);
    const withPivots = (algorithm: Algorithm): Contender => ({
      ...ourFactorization(problem, { algorithm }),
      name: algorithm,
    });
    const withoutPivots = (algorithm: Algorithm): Contender => ({
      ...ourFactorization(permuted, { algorithm, pivot: false }),
      name: `${algorithm}, unpivoted`,
    });
    const entries = [
      ...ALGORITHMS.filter((name) => name !== "blocked-left").map(withPivots),
      withoutPivots("left"),
      withoutPivots("blocked-left"),
    ];
    return race(against("fused-2a", entries), rules);
  },
};

/** P·A·Pᵀ needs no pivoting, so an unpivoted run on it can be checked as strictly as any. */
function pivotedBeforehand({ A, pfaffian }: SkewProblem): SkewProblem {
  const { permutation, pivots } = ltlt(A);
  const permuted = Matrix.zeros(A.rows, A.rows, A.dtype);
  for (const [i, row] of permutation.entries()) {
    for (const [j, column] of permutation.entries()) permuted.set(i, j, A.get(row, column));
  }
  return { A: permuted, pfaffian: negatedIfOdd(pfaffian, countSwaps(pivots)) };
}

const PANEL_WIDTH = 64;
const CHECKED_ENTRIES = 256;

export const sandwichSuite: Suite = {
  summary: `C −= B·T·Bᵀ for ${PANEL_WIDTH} columns: T in the packing against a separate product`,
  defaultSizes: [1024],
  dtypes: ["float64"],
  measure({ size: n }, _, rules) {
    const k = PANEL_WIDTH;
    const [B, W, C] = [k, k, n].map((columns, seed) => {
      const data = randomNumbers("float64", n * columns, seed) as Float64Array;
      return Matrix.from({ data, shape: [n, columns], stride: [1, n] });
    });
    const tau = randomNumbers("float64", k - 1, 3);
    const random = seededRandom(4);
    const places = Array.from({ length: CHECKED_ENTRIES }, () => {
      const i = 1 + Math.floor(random() * (n - 1));
      return [i, Math.floor(random() * i)];
    });
    const expected = places.map(([i, j]) =>
      Array.from(tau).reduce(
        (sum, t, p) => sum - t * (B.get(i, p + 1) * B.get(j, p) - B.get(i, p) * B.get(j, p + 1)),
        0,
      ),
    );
    const entry = (name: string, run: () => void): Contender => ({
      name,
      library: "ltlt",
      n,
      flops: n * n * k,
      prepare: () => void C.data.fill(0),
      run,
      check() {
        const got = places.map(([i, j]) => C.get(i, j));
        checkVector(got, expected, "float64");
      },
    });
    const entries = [
      entry("sandwichGemmt", () => sandwichGemmt("lower", -1, B, tau, 1, C)),
      entry("B·T, then gemmt", () => {
        timesTridiagonal(B.data, tau, W.data, n);
        gemmt("lower", -1, W, B.transpose(), 1, C);
      }),
    ];
    return race(against("sandwichGemmt", entries), rules);
  },
};

/** W := B·T in one pass, for column-major B and W with n rows. */
function timesTridiagonal(
  B: Float64Array,
  tau: ArrayLike<number>,
  W: Float64Array,
  n: number,
): void {
  for (let p = 0; p <= tau.length; p++) {
    const [right, toRight] = p < tau.length ? [tau[p], n] : [0, 0];
    const [left, toLeft] = p > 0 ? [tau[p - 1], n] : [0, 0];
    for (let at = p * n; at < (p + 1) * n; at++) {
      W[at] = right * B[at + toRight] - left * B[at - toLeft];
    }
  }
}
