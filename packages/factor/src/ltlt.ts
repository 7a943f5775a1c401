import {
  type Block,
  copy,
  forKeeping,
  keep,
  loadSkew,
  repeatable,
  STRICTLY_LOWER,
  scratch,
  withScratch,
} from "@ltlt/kernels/internal";
import { type DtypeOf, Matrix, type MatrixInput } from "@ltlt/matrix";
import { checkSquare } from "@ltlt/matrix/internal";
import { BLOCKED, INVARIANTS, isUnblocked, UNBLOCKED } from "./algorithms";
import { Factorization } from "./factorization";
import { permutedTail, readFirstColumn } from "./first-column";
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
      const f = new Workspace(loadSkew(matrix, options, forKeeping).X, plan.pivot, observe);
      factor(f, plan, column);
      const permutation = f.permutation();
      const tail = column && permutedTail(column, permutation);
      const factors = { packed: keep(f.X), tau: keep(f.tau), permutation, firstColumn: tail };
      const pivots = f.swaps.map((partner, k) => partner - k);
      return new Factorization(matrix.dtype, plan.algorithm, factors, pivots);
    });
  return overwrite || observe ? run() : repeatable(run);
}

/** M := X⁻¹, for the skew matrix in X's strict lower triangle, in scratch memory alone. */
export function invertSkew(X: Block, M: Block): void {
  withScratch(() => {
    const f = new Workspace(scratch(X.dtype, X.rows, X.rows), true);
    copy(X, f.X, STRICTLY_LOWER);
    factor(f, planOf({}, X.rows));
    invert({ packed: f.X, tau: f.tau, permutation: f.permutation(), firstColumn: undefined }, M);
  });
}

function factor(f: Workspace, { algorithm, blockSize, panel }: Plan, firstColumn?: Block): void {
  if (firstColumn) rank2(f, 0, f.order, firstColumn);
  if (isUnblocked(algorithm)) UNBLOCKED[algorithm](f, f.columns, 0);
  else BLOCKED[algorithm](f, blockSize, UNBLOCKED[panel]);
  f.settle(f.X);
}
