import { ltlt } from "@ltlt/factor";
import { gemm, type Matrix } from "@ltlt/kernels";
import { blasGemm, getrfGetri, potrf, productProblem } from "../peers/lapack";
import { pfapack } from "../peers/pfapack";
import { checkVector, times } from "../problems/checks";
import { randomNumbers, TYPES } from "../problems/numbers";
import { skewProblem, transposed } from "../problems/skew";
import { against, type Contender, contender, race } from "../race";
import { ourFactorization, ourPfaffian } from "./ours";
import type { Suite } from "./suite";

/** ?gemm is there for its rate alone, which has levelled off by this order. */
const LARGEST_RATE_ORDER = 1024;

export const pfaffianSuite: Suite = {
  summary: "logPfaffian and ltlt against ?potrf and PFAPACK, with ?gemm's rate",
  defaultSizes: [256, 1024, 2048],
  measure({ size: n, dtype }, peers, rules) {
    const problem = skewProblem(dtype, n);
    const entries = [ourPfaffian(problem), ourFactorization(problem)];
    if (peers.openblas) entries.push(potrf(peers.openblas, dtype, n));
    if (peers.pfapack) {
      entries.push(pfapack(peers.pfapack, "skpfa", transposed(problem)));
      entries.push(pfapack(peers.pfapack, "sktrf", transposed(problem)));
    }
    const all = against(`${TYPES[dtype].prefix}potrf`, entries);
    if (peers.openblas) {
      all.push(blasGemm(peers.openblas, productProblem(dtype, Math.min(n, LARGEST_RATE_ORDER))));
    }
    return race(all, rules);
  },
};

/** A step of 8 keeps the columns' alignment, so that only the power of two differs. */
export const BESIDE = 8;

export const cliffsSuite: Suite = {
  summary: `row-major against column-major input, and order n against n ± ${BESIDE}`,
  defaultSizes: [256, 1024],
  measure({ size: n, dtype }, _, rules) {
    const problem = skewProblem(dtype, n);
    const variants = [
      { label: "row-major", problem },
      { label: "column-major", problem: transposed(problem) },
      { label: `n + ${BESIDE}`, problem: skewProblem(dtype, n + BESIDE) },
    ];
    if (n > BESIDE) {
      variants.push({ label: `n − ${BESIDE}`, problem: skewProblem(dtype, n - BESIDE) });
    }
    const entries = [ourPfaffian, ourFactorization].flatMap((make) =>
      variants.map(({ label, problem }) => {
        const entry = make(problem);
        return { ...entry, name: `${entry.name}, ${label}`, baseline: `${entry.name}, row-major` };
      }),
    );
    return race(entries, rules);
  },
};

export const gemmSuite: Suite = {
  summary: "gemm against ?gemm",
  defaultSizes: [256, 1024, 2048],
  measure({ size: n, dtype }, { openblas }, rules) {
    const problem = productProblem(dtype, n);
    const { A, B, C, common } = problem;
    const run = (): void => gemm(1, A, B, 0, C);
    const ours: Contender = { name: "gemm", library: "ltlt", run, ...common };
    return race(besidePeer(ours, openblas && blasGemm(openblas, problem)), rules);
  },
};

export const inverseSuite: Suite = {
  summary: "ltlt and inverse against ?getrf and ?getri",
  defaultSizes: [256, 1024],
  measure({ size: n, dtype }, { openblas }, rules) {
    const { A } = transposed(skewProblem(dtype, n));
    const x = randomNumbers(dtype, n, 1);
    const b = times(A, x);
    const check = (inverse: Matrix): void => checkVector(times(inverse, b), x, dtype);
    const run = (): Matrix => ltlt(A).inverse();
    const ours = contender({ name: "ltlt + inverse", library: "ltlt", n, run, check });
    return race(besidePeer(ours, openblas && getrfGetri(openblas, A, check)), rules);
  },
};

export function besidePeer(ours: Contender, peer: Contender | undefined): Contender[] {
  return peer ? against(peer.name, [ours, peer]) : [ours];
}
