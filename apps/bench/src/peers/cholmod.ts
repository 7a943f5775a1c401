import type { SparseSkew } from "@ltlt/pfaffian";
import type { Contender } from "../race";
import { compile } from "./compile";

// CHOLMOD's interface is one of large structures, which C fills in best.
const SOURCE = `
#include <suitesparse/cholmod.h>

int analyse_and_factor(int n, int *starts, int *rows, double *values, int uses_metis) {
  cholmod_common common;
  cholmod_start(&common);
  common.supernodal = CHOLMOD_SUPERNODAL;
  common.nmethods = 1;
  common.method[0].ordering = uses_metis ? CHOLMOD_METIS : CHOLMOD_AMD;
  cholmod_sparse A = {.nrow = n, .ncol = n, .nzmax = starts[n], .p = starts, .i = rows, .x = values,
    .stype = -1, .itype = CHOLMOD_INT, .xtype = CHOLMOD_REAL, .dtype = CHOLMOD_DOUBLE, .sorted = 1, .packed = 1};
  cholmod_factor *L = cholmod_analyze(&A, &common);
  int done = L && cholmod_factorize(&A, L, &common) ? L->minor : -1;
  cholmod_free_factor(&L, &common);
  cholmod_finish(&common);
  return done;
}
`;

/** Analyses and factors a positive definite matrix with S's pattern, by the faster of two orderings. */
export type Cholmod = (S: SparseSkew) => Contender;

/** Undefined without a C compiler or SuiteSparse. */
export function compileCholmod(): Cholmod | undefined {
  const call = compile(SOURCE, "-lcholmod")?.func(
    "int analyse_and_factor(int, void *, void *, void *, int)",
  );
  if (call === undefined) return undefined;
  return (S) => {
    const lower = dominantLower(S);
    const [amd, metis] = [0, 1].map((usesMetis) => {
      const start = performance.now();
      call(S.order, ...lower, usesMetis);
      return performance.now() - start;
    });
    return {
      name: "CHOLMOD",
      library: "CHOLMOD",
      n: S.order,
      run: () => call(S.order, ...lower, +(metis < amd)),
      check(done) {
        if (done !== S.order) throw new Error(`it stopped at column ${done}`);
      },
    };
  };
}

/** The lower triangle, by columns, with −1 on each edge and a diagonal that outweighs them. */
function dominantLower(S: SparseSkew): [Int32Array, Int32Array, Float64Array] {
  const { from, to } = S.edges();
  const size = S.order + S.edgeCount;
  const [starts, rows, values] = [
    new Int32Array(S.order + 1),
    new Int32Array(size),
    new Float64Array(size),
  ];
  const degrees = new Int32Array(S.order);
  for (const ends of [from, to]) for (const i of ends) degrees[i]++;
  for (let j = 0, k = 0, at = 0; j < S.order; j++) {
    rows[at] = j;
    // With much more on the diagonal, the fill would decay into slow subnormal numbers.
    values[at++] = degrees[j] + 1e-6;
    for (; from[k] === j; k++) {
      rows[at] = to[k];
      values[at++] = -1;
    }
    starts[j + 1] = at;
  }
  return [starts, rows, values];
}
