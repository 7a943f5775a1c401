// The calls beside the two main ones.
import { canonicalForm, householder, ltlt } from "@ltlt/factor";
import type { Matrix, Scalar } from "@ltlt/kernels";
import { logPfaffian, logPfaffianGradient, pfaffianGradient } from "@ltlt/pfaffian";
import { gees, getrs, sytrdOrgtr } from "../peers/lapack";
import { pfapack } from "../peers/pfapack";
import { checkLogarithm, checkVector, times } from "../problems/checks";
import { elementAt, type Numbers, randomNumbers, TYPES, toComplex } from "../problems/numbers";
import { skewProblem, transposed } from "../problems/skew";
import { against, contender, race } from "../race";
import { besidePeer } from "./dense";
import type { Suite } from "./suite";

export const solveSuite: Suite = {
  summary: "solve with one right-hand side against ?getrs",
  defaultSizes: [64, 1024],
  measure({ size: n, dtype }, { openblas }, rules) {
    const { A } = transposed(skewProblem(dtype, n));
    const x = randomNumbers(dtype, n, 1);
    const [f, b] = [ltlt(A), times(A, x)];
    const isReal = TYPES[dtype].parts === 1;
    const list = isReal ? b : Array.from({ length: n }, (_, i) => elementAt(dtype, b, i));
    const parts = (got: Scalar[]): number[] =>
      isReal ? (got as number[]) : got.map(toComplex).flatMap(({ re, im }) => [re, im]);
    const ours = contender({
      name: "solve",
      library: "ltlt",
      n,
      run: () => f.solve(list),
      check: (got) => checkVector(parts(got), x, dtype),
    });
    return race(besidePeer(ours, openblas && getrs(openblas, A, b, x)), rules);
  },
};

export const gradientSuite: Suite = {
  summary: "pfaffianGradient of a regular matrix against logPfaffianGradient",
  defaultSizes: [256, 1024],
  dtypes: ["float64"],
  measure({ size: n }, _, rules) {
    const { A, pfaffian } = skewProblem("float64", n);
    const x = randomNumbers("float64", n, 1);
    const b = times(A, x);
    const calls = [
      {
        name: "pfaffianGradient",
        call: pfaffianGradient,
        factor: toComplex(pfaffian.sign).re * Math.exp(pfaffian.logAbs),
      },
      { name: "logPfaffianGradient", call: logPfaffianGradient, factor: 1 },
    ];
    const entries = calls.map(({ name, call, factor }) =>
      contender({
        name,
        library: "ltlt",
        n,
        run: (): Matrix => call(A),
        check: (G) =>
          checkVector(
            times(G, b).map((y) => -y / factor),
            x,
            "float64",
          ),
      }),
    );
    return race(against("logPfaffianGradient", entries), rules);
  },
};

export const reflectionsSuite: Suite = {
  summary: `logPfaffian with method "householder" against ?skpfa's`,
  defaultSizes: [64, 1024],
  measure({ size: n, dtype }, peers, rules) {
    const problem = skewProblem(dtype, n);
    const ours = contender({
      name: "logPfaffian, householder",
      library: "ltlt",
      n,
      run: () => logPfaffian(problem.A, { method: "householder" }),
      check: (got) => checkLogarithm(got, problem.pfaffian, TYPES[dtype].tolerance),
    });
    return race(
      besidePeer(ours, peers.pfapack && pfapack(peers.pfapack, "skpfa", transposed(problem), "H")),
      rules,
    );
  },
};

/** A real skew matrix, a vector, and a check of their product. */
function productProblem(n: number): {
  A: Matrix;
  x: Numbers;
  checkProduct(got: ArrayLike<number>): void;
} {
  const [{ A }, x] = [skewProblem("float64", n), randomNumbers("float64", n, 1)];
  return { A, x, checkProduct: (got) => checkVector(got, times(A, x), "float64") };
}

export const householderSuite: Suite = {
  summary: "householder, with Q, against dsytrd and dorgtr",
  defaultSizes: [1024],
  dtypes: ["float64"],
  measure({ size: n }, { openblas }, rules) {
    const { A, x, checkProduct } = productProblem(n);
    const run = (): ReturnType<typeof householder> => householder(A);
    const check = ({ Q, T }: ReturnType<typeof run>): void =>
      checkProduct(times(Q, times(T, times(Q.transpose(), x))));
    const ours = contender({ name: "householder", library: "ltlt", n, run, check });
    return race(besidePeer(ours, openblas && sytrdOrgtr(openblas, A)), rules);
  },
};

export const canonicalSuite: Suite = {
  summary: "canonicalForm, with Q, against dgees",
  defaultSizes: [1024],
  dtypes: ["float64"],
  measure({ size: n }, { openblas }, rules) {
    const { A, x, checkProduct } = productProblem(n);
    const ours = contender({
      name: "canonicalForm",
      library: "ltlt",
      n,
      run: () => canonicalForm(A),
      check({ Q, values }) {
        const y = times(Q.transpose(), x);
        checkProduct(
          times(
            Q,
            y.map((_, i) => (i % 2 ? -1 : 1) * values[i >> 1] * y[i ^ 1]),
          ),
        );
      },
    });
    const [largest] = canonicalForm(A, { computeQ: false }).values;
    return race(besidePeer(ours, openblas && gees(openblas, A, largest)), rules);
  },
};
