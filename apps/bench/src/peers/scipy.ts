import { spawnSync } from "node:child_process";
import type { SparseSkew } from "@ltlt/pfaffian";

// Python times itself, so that its start and its input are off the clock.
const PROGRAM = `
import json, sys, time
import numpy as np
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import LinearOperator, eigs, splu

n, count = map(int, sys.argv[1:])
rows, columns, weights = np.frombuffer(sys.stdin.buffer.read()).reshape(3, -1)
upper = csc_matrix((weights, (rows.astype(int), columns.astype(int))), shape=(n, n))
A = (upper - upper.T).tocsc()
start = time.perf_counter()
inverse = LinearOperator((n, n), splu(A).solve, dtype=float)
values, vectors = eigs(inverse, k=2 * count)
seconds = time.perf_counter() - start
print(json.dumps({"seconds": seconds, "values": sorted(1 / abs(values))[::2]}))
`;

/** ARPACK on SuperLU's factors, through `eigs` and `splu`. */
export type Scipy = (
  S: SparseSkew<"float64">,
  count: number,
  threads: number,
) => { seconds: number; values: number[] };

/** Undefined without Python or SciPy. */
export function findScipy(): Scipy | undefined {
  if (spawnSync("python3", ["-c", "import scipy"]).status !== 0) return undefined;
  return (S, count, threads) => {
    const { from, to, weights } = S.edges();
    const input = new Float64Array(3 * S.edgeCount);
    for (const [k, list] of [from, to, weights].entries()) input.set(list, k * S.edgeCount);
    const env = { ...process.env, OPENBLAS_NUM_THREADS: String(threads) };
    const child = spawnSync("python3", ["-c", PROGRAM, `${S.order}`, `${count}`], { input, env });
    if (child.status !== 0)
      throw new Error(`SciPy failed: ${child.error?.message ?? child.stderr}`);
    return JSON.parse(String(child.stdout));
  };
}
