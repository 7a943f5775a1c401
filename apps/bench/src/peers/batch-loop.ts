import type { Dtype } from "@ltlt/kernels";
import { type Numbers, TYPES, zeros } from "../problems/numbers";
import { compile } from "./compile";
import type { SharedLibrary } from "./fortran";
import { withBestWorkspace } from "./lapack";

// A call through koffi costs as much as a small Pfaffian, so PFAPACK gets a loop in C.
const SOURCE = `
#include <stddef.h>
typedef void *P;
typedef void Real(P, P, P, P, P, P, P, P, P, P, size_t, size_t);
typedef void Complex(P, P, P, P, P, P, P, P, P, P, P, size_t, size_t);

int batch_loop(P skpfa, int count, int n, size_t bytes, char *a, char *out,
               P pivots, P work, int length, P real_work) {
  int info = 0;
  for (int k = 0; k < count && info == 0; k++, a += bytes * n * n, out += bytes) {
    if (real_work)
      ((Complex *)skpfa)("L", "P", &n, a, &n, out, pivots, work, &length, real_work, &info, 1, 1);
    else
      ((Real *)skpfa)("L", "P", &n, a, &n, out, pivots, work, &length, &info, 1, 1);
  }
  return info;
}
`;

/** Binds a call of ?skpfa on each column-major member of `stack`, which it destroys. */
export type BatchLoop = (dtype: Dtype, n: number, stack: Numbers, values: Numbers) => () => void;

/** Undefined if there is no working C compiler. */
export function compileBatchLoop(pfapack: SharedLibrary): BatchLoop | undefined {
  const library = compile(SOURCE);
  if (library === undefined) return undefined;
  const loop = library.func(
    "int batch_loop(void *, int, int, size_t, void *, void *, void *, void *, int, void *)",
  );
  return (dtype, n, stack, values) => {
    const { prefix, parts, Storage } = TYPES[dtype];
    const skpfa = pfapack.symbol(`${prefix}skpfa_`);
    const [bytes, pivots] = [parts * Storage.BYTES_PER_ELEMENT, new Int32Array(n)];
    const realWork = parts === 2 ? zeros(dtype, n) : null;
    return withBestWorkspace(dtype, (work, length) => () => {
      const count = values.length / parts;
      const info = loop(skpfa, count, n, bytes, stack, values, pivots, work, length, realWork);
      if (info !== 0) throw new Error(`${prefix}skpfa's INFO is ${info}`);
    });
  };
}
