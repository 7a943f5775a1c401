import { loadSkew, pooledIfSmall, repeatable, withScratch } from "@ltlt/kernels/internal";
import { type DtypeOf, Matrix, type MatrixInput } from "@ltlt/matrix";
import { checkSquare } from "@ltlt/matrix/internal";
import { INVARIANTS } from "../algorithms";
import { Factorization } from "../factors/factorization";
import { factorsIn, kept } from "../factors/packed";
import type { Range } from "../flame/ranges";
import { Workspace } from "../flame/workspace";
import { readFirstColumn } from "./first-column";
import { watchingGrowth } from "./growth";
import { snapshot } from "./iteration";
import { type LtltOptions, planOf } from "./options";
import { factor } from "./run";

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
      const { X, largest } = loadSkew(matrix, options, pooledIfSmall);
      const f = new Workspace(X, plan.pivot, observe);
      if (plan.pivot) factor(f, plan, column);
      else watchingGrowth(f, largest, () => factor(f, plan, column));
      const factors = kept(factorsIn(f, f.X, column), f.X.store.owner === undefined);
      return new Factorization(matrix.dtype, plan.algorithm, factors, f.pivots());
    });
  return overwrite || observe ? run() : repeatable(run);
}
