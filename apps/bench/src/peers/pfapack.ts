import { checkLogarithm, pfaffianOfFactors } from "../problems/checks";
import { elementAt, TYPES, zeros } from "../problems/numbers";
import type { SkewProblem } from "../problems/skew";
import type { Contender } from "../race";
import { bind, checkInfo, loadLibrary, type SharedLibrary } from "./fortran";
import { withBestWorkspace } from "./lapack";

export function loadPfapack(path: string): SharedLibrary {
  const library = loadLibrary(path);
  // Throws now, and not minutes into a run, if this is some other library.
  library.func("dskpfa_", "void", []);
  return library;
}

/** The Pfaffian alone (skpfa) or the whole factorization (sktrf) of a column-major matrix. */
export function pfapack(
  library: SharedLibrary,
  routine: "skpfa" | "sktrf",
  { A, pfaffian }: SkewProblem,
  method: "P" | "H" = "P",
): Contender {
  const { dtype, rows: n } = A;
  const { prefix, parts, flops, tolerance } = TYPES[dtype];
  const [data, pivots, info] = [A.data.slice(), new Int32Array(n), Int32Array.of(0)];
  const [name, value, realWork] = [prefix + routine, zeros(dtype, 1), zeros(dtype, n)];
  const last = parts === 2 ? [realWork, info] : [info];
  return {
    name,
    library: "PFAPACK",
    n,
    // The same nominal count as ltlt's, so that rates compare as times do.
    flops: (flops * n ** 3) / 3,
    prepare: () => data.set(A.data),
    run: withBestWorkspace(dtype, (work, length) =>
      routine === "skpfa"
        ? bind(library, name, "L", method, n, data, n, value, pivots, work, length, ...last)
        : bind(library, name, "L", "N", n, data, n, pivots, work, length, info),
    ),
    // skpfa's own product leaves the range at large orders, so check the factors it was made from.
    check() {
      checkInfo(info);
      if (method === "H") {
        // The reflectors' signs are not kept, so only the modulus can be checked.
        const { logAbs } = pfaffianOfFactors(n, (j) => elementAt(dtype, data, j * (n + 1) + 1), 0);
        checkLogarithm({ sign: pfaffian.sign, logAbs }, pfaffian, tolerance);
        return;
      }
      const swaps = pivots.filter((pivot, i) => pivot !== i + 1).length;
      const got = pfaffianOfFactors(n, (j) => elementAt(dtype, data, j * (n + 1) + 1), swaps);
      checkLogarithm(got, pfaffian, tolerance);
    },
  };
}
