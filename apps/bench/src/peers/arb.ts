import type { Contender } from "../race";
import { compile } from "./compile";

const SOURCE = `
#include <arb_mat.h>
#include <stdlib.h>

double log_determinant(int n, const double *entries, int bits) {
  arb_mat_t A;
  arb_t product;
  slong *permutation = malloc(n * sizeof(slong));
  arb_mat_init(A, n, n);
  arb_init(product);
  for (int at = 0; at < n * n; at++) arb_set_d(arb_mat_entry(A, at / n, at % n), entries[at]);
  arb_mat_approx_lu(permutation, A, A, bits);
  arb_one(product);
  for (int i = 0; i < n; i++) arb_mul(product, product, arb_mat_entry(A, i, i), bits);
  arb_abs(product, product);
  arb_log(product, product, bits);
  double result = arf_get_d(arb_midref(product), ARF_RND_NEAR);
  arb_clear(product);
  arb_mat_clear(A);
  free(permutation);
  return result;
}
`;

/** The LU factorization of a row-major matrix, which is checked by ln |Pf|. */
export type Arb = (n: number, entries: Float64Array, bits: number, logAbs: number) => Contender;

/** Undefined without a C compiler or Arb. */
export function compileArb(): Arb | undefined {
  const call = compile(SOURCE, "-lflint-arb", "-lflint", "-lgmp")?.func(
    "double log_determinant(int, void *, int)",
  );
  if (call === undefined) return undefined;
  return (n, entries, bits, logAbs) => ({
    name: `arb_mat_approx_lu, ${bits} bits`,
    library: "FLINT",
    n,
    run: () => call(n, entries, bits),
    check(got) {
      if (!(Math.abs((got as number) / 2 - logAbs) < 1e-8))
        throw new Error(`expected ${2 * logAbs}, got ${got}`);
    },
  });
}
