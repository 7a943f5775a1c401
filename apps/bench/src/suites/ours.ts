// The two dense calls that several suites time.
import { type LtltOptions, ltlt } from "@ltlt/factor";
import { Matrix } from "@ltlt/kernels";
import { logPfaffian } from "@ltlt/pfaffian";
import { checkLogarithm, checkVector, pfaffianOfFactors, times } from "../problems/checks";
import { randomNumbers, TYPES } from "../problems/numbers";
import type { SkewProblem } from "../problems/skew";
import { type Contender, contender } from "../race";

function common(A: Matrix): Pick<Contender, "library" | "n" | "flops"> {
  return { library: "ltlt", n: A.rows, flops: (TYPES[A.dtype].flops * A.rows ** 3) / 3 };
}

export function ourPfaffian({ A, pfaffian }: SkewProblem): Contender {
  return contender({
    name: "logPfaffian",
    ...common(A),
    run: () => logPfaffian(A),
    check: (got) => checkLogarithm(got, pfaffian, TYPES[A.dtype].tolerance),
  });
}

/** The Pfaffian checks T and P, and a solve checks L. */
export function ourFactorization({ A, pfaffian }: SkewProblem, options?: LtltOptions): Contender {
  const { dtype, rows: n } = A;
  const x = randomNumbers(dtype, n, 1);
  const b = { data: TYPES[dtype].Storage.from(times(A, x)), shape: [n, 1], dtype };
  return contender({
    name: "ltlt",
    ...common(A),
    run: () => ltlt(A, options),
    check(f) {
      const got = pfaffianOfFactors(n, (j) => f.tau.get(j, 0), countSwaps(f.pivots));
      checkLogarithm(got, pfaffian, TYPES[dtype].tolerance);
      checkVector(f.solve(Matrix.from(b)).copy().data, x, dtype);
    },
  });
}

export function countSwaps(pivots: readonly number[]): number {
  return pivots.filter((pivot) => pivot !== 0).length;
}
