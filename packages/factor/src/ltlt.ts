import {
  type Block,
  keep,
  loadSkew,
  repeatable,
  scratch,
  withScratch,
} from "@ltlt/kernels/internal";
import { type DtypeOf, Matrix, type MatrixInput } from "@ltlt/matrix";
import { checkSquare, multiply } from "@ltlt/matrix/internal";
import { BLOCKED, INVARIANTS, isUnblocked, UNBLOCKED } from "./algorithms";
import { Factorization } from "./factorization";
import { factorsIn } from "./factors";
import { readFirstColumn } from "./first-column";
import { invert } from "./inverse";
import { snapshot } from "./iteration";
import { type LtltOptions, type Plan, planOf } from "./options";
import type { Range } from "./ranges";
import { rank2 } from "./steps";
import { Workspace } from "./workspace";

/**
 * Factors a skew-symmetric matrix as P A Pᵀ = L T Lᵀ, with L unit lower triangular and T skew
 * tridiagonal. Singular and odd-order matrices factor too. ᵀ never conjugates.
 */
export function ltlt<Input extends MatrixInput>(
  A: Input,
  options: LtltOptions<DtypeOf<Input>> = {},
): Factorization<DtypeOf<Input>> {
  const matrix = Matrix.from(A);
  const plan = planOf(options, matrix.rows);
  checkSquare(matrix.rows, matrix.columns);
  const { firstColumn, onIteration, overwrite } = options;
  const column =
    firstColumn === undefined ? undefined : readFirstColumn(firstColumn, matrix.dtype, matrix.rows);
  const observe =
    onIteration &&
    ((f: Workspace, panel: Range): void =>
      onIteration(snapshot(f, panel, INVARIANTS[plan.algorithm], column)));

  const run = (): Factorization<DtypeOf<Input>> =>
    withScratch(() => {
      const f = new Workspace(loadSkew(matrix, options).X, plan.pivot, observe);
      factor(f, plan, column);
      const found = factorsIn(f, f.X, column);
      const L = f.X.store.data === matrix.data ? found.L : found.L.compacted();
      const factors = { ...found, L, tau: keep(f.tau) };
      const pivots = f.swaps.map((partner, k) => partner - k);
      return new Factorization(matrix.dtype, plan.algorithm, factors, pivots);
    });
  return overwrite || observe ? run() : repeatable(run);
}

/**
 * M := X⁻¹, for the skew matrix in X's strict lower triangle, inside `withScratch`. Returns n/2
 * numbers whose product is Pf(X) = det P·∏ −τ[2k], and X's largest real or imaginary part.
 */
export function invertSkew(X: Matrix, M: Block): { factors: Block; largest: number } {
  const loaded = loadSkew(X, { triangle: "lower" });
  const f = new Workspace(loaded.X, true);
  factor(f, planOf({}, X.rows));
  invert(factorsIn(f, f.X), M);
  const factors = scratch(X.dtype, X.rows / 2);
  for (let j = 0; j < X.rows; j += 2) {
    const isOneSwapped = (f.swaps[j] === j) !== (f.swaps[j + 1] === j + 1);
    factors.set(j / 2, 0, multiply(f.tau.get(j), isOneSwapped ? 1 : -1));
  }
  return { factors, largest: loaded.largest };
}

function factor(f: Workspace, { algorithm, blockSize, panel }: Plan, firstColumn?: Block): void {
  if (firstColumn) rank2(f, 0, f.order, firstColumn);
  if (isUnblocked(algorithm)) UNBLOCKED[algorithm](f, f.columns, 0);
  else BLOCKED[algorithm](f, blockSize, UNBLOCKED[panel]);
  f.settle(f.X);
}
