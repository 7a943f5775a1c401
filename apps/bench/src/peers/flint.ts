import type { Contender } from "../race";
import { compile } from "./compile";

const SOURCE = `
#include <flint/fmpz_mat.h>

long determinant_modulo(int n, const double *entries, long modulus) {
  fmpz_mat_t A;
  fmpz_t det;
  fmpz_mat_init(A, n, n);
  fmpz_init(det);
  for (int at = 0; at < n * n; at++) fmpz_set_si(fmpz_mat_entry(A, at / n, at % n), entries[at]);
  fmpz_mat_det(det, A);
  long residue = fmpz_fdiv_ui(det, modulus);
  fmpz_clear(det);
  fmpz_mat_clear(A);
  return residue;
}
`;

/** The whole determinant of a row-major matrix, which is checked by its residue. */
export type Flint = (
  n: number,
  entries: Float64Array,
  modulus: bigint,
  residue: bigint,
) => Contender;

/** Undefined without a C compiler or FLINT. */
export function compileFlint(): Flint | undefined {
  const call = compile(SOURCE, "-lflint", "-lgmp")?.func(
    "long determinant_modulo(int, void *, long)",
  );
  if (call === undefined) return undefined;
  return (n, entries, modulus, residue) => ({
    name: "fmpz_mat_det",
    library: "FLINT",
    n,
    run: () => call(n, entries, modulus),
    check(got) {
      if (BigInt(got as number) !== residue)
        throw new Error(`expected the residue ${residue}, got ${got}`);
    },
  });
}
