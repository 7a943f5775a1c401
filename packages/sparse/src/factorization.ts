import {
  type AccuracyOption,
  blockShortfall,
  type ComplexInput,
  type ComplexOf,
  checkGoal,
  defaultAccuracy,
  type EstimatedLogPfaffian,
  type EstimateOption,
  GOAL_NAMES,
  type LogPfaffian,
  largestOf,
  logResult,
  overflowError,
  patternShortfall,
  solutionShortfall,
  solveFor,
  Wide,
} from "@ltlt/factor/internal";
import {
  Block,
  freshMatrix,
  repeatable,
  scratch,
  transfer,
  withScratch,
} from "@ltlt/kernels/internal";
import {
  type Complex,
  type Dtype,
  LtltError,
  type Matrix,
  type MatrixInput,
  type Scalar,
  type SparseSkew,
  type VectorInput,
} from "@ltlt/matrix";
import {
  allocateStorage,
  type Compressed,
  checkNoOptions,
  checkOptionNames,
  compressedOf,
  isAllFinite,
  isIndex,
  isList,
  show,
  sparseOf,
} from "@ltlt/matrix/internal";
import { Analyses } from "./analysis/analyse";
import { invertOn } from "./factors/block";
import { invertOnPattern } from "./factors/inverse";
import { solve } from "./factors/solve";
import { SparseLadder } from "./ladder";
import { climbFrom, sparsePfaffian } from "./pfaffian";

const NO_OPTIONS = "this method takes none: pass accuracy to factorSparse";

/**
 * Orders and factors a sparse matrix, for solves and inverse entries. A singular one factors too. `accuracy`
 * holds for every method, and for `refactor`. An index or key in place of the options, as from `map`, is ignored.
 */
export function factorSparse<D extends Dtype>(
  S: SparseSkew<D>,
  options: AccuracyOption | number | string = {},
): SparseFactorization<D> {
  // No accuracy is an integer, so one that is passed bare is still refused.
  const isKey = Number.isInteger(options) || typeof options === "string";
  const goal = isKey ? {} : (options as AccuracyOption);
  checkOptionNames(goal, ["accuracy"]);
  checkGoal(goal, false);
  const A = compressedOf(S);
  return new SparseFactorization(A, new Analyses(A), goal.accuracy);
}

/** What `factorSparse` returns. It never changes. */
export class SparseFactorization<D extends Dtype = Dtype> {
  readonly dtype: D;
  readonly order: number;
  readonly #A: Compressed;
  readonly #analyses: Analyses;
  readonly #accuracy: number | undefined;
  readonly #ladder: SparseLadder;

  /** @internal */
  constructor(A: Compressed, analyses: Analyses, accuracy: number | undefined) {
    this.dtype = A.dtype as D;
    this.order = A.order;
    this.#A = A;
    this.#analyses = analyses;
    this.#accuracy = accuracy;
    this.#ladder = new SparseLadder(A, analyses);
  }

  /** As the function `logPfaffian`. With `estimate` or `accuracy`, it eliminates again. */
  logPfaffian(options: AccuracyOption & { readonly estimate: true }): EstimatedLogPfaffian<D>;
  /** As the function `logPfaffian`. With `estimate` or `accuracy`, it eliminates again. */
  logPfaffian(options?: AccuracyOption & EstimateOption): LogPfaffian<D>;
  logPfaffian(options: AccuracyOption & EstimateOption = {}): LogPfaffian<D> {
    checkOptionNames(options, GOAL_NAMES);
    checkGoal(options, true);
    const { estimate, accuracy = this.#accuracy } = options;
    const first = estimate || accuracy !== undefined ? undefined : this.#ladder.first;
    const result = first
      ? climbFrom(this.#A, this.#analyses, first.attempt, {})
      : sparsePfaffian(this.#A, { estimate, accuracy }, this.#analyses);
    return logResult(result, this.dtype, options.estimate);
  }

  /** Solves A·x = b for a complex right-hand side, whether A is real or not. */
  solve(b: ArrayLike<Complex>): Complex[];
  /** Solves A·X = B for complex right-hand sides, whether A is real or not. */
  solve(B: ComplexInput): Matrix<ComplexOf<D>>;
  /** Solves A·x = b for one right-hand side. Throws `SINGULAR` if A is. */
  solve(b: VectorInput): Scalar<D>[];
  /** Solves A·X = B for each column of B. Throws `SINGULAR` if A is. */
  solve(B: MatrixInput): Matrix<D>;
  solve(input: VectorInput | MatrixInput, options?: unknown): Scalar[] | Matrix {
    checkNoOptions(options, NO_OPTIONS);
    const { dtype, order } = this;
    return solveFor({ dtype, order, solve: (B: Block, X: Block) => this.#solve(B, X) }, input);
  }

  /**
   * The entries of A⁻¹ on A's pattern. The others are left out, though they are not zero. Each A[i][j]·A⁻¹[j][i]
   * is right to `accuracy`, by default 1e-6, or 1e-2 in single precision. Throws `SINGULAR` if A is.
   */
  inverseOnPattern(): SparseSkew<D>;
  inverseOnPattern(options?: unknown): SparseSkew<D> {
    checkNoOptions(options, NO_OPTIONS);
    const A = this.#A;
    const values = allocateStorage(this.dtype, A.neighbours.length);
    if (A.order === 0) return sparseOf({ ...A, values });
    const confirmed = this.#ladder.confirmed(this.#wanted);
    if (confirmed) values.set(confirmed);
    else {
      const rung = this.#ladder.climb((f) => patternShortfall(f, A, this.#wanted));
      repeatable(() => withScratch(() => invertOnPattern(rung, A, values)));
    }
    if (!isAllFinite(values)) throw overflowError("inverse", this.dtype);
    return sparseOf({ ...A, values });
  }

  /**
   * The dense block A⁻¹[indices, indices]. It is as right as `inverseOnPattern`, and also to that share of its
   * largest entry. Throws `SINGULAR` if A is.
   */
  inverseOn(indices: ArrayLike<number>): Matrix<D>;
  inverseOn(indices: ArrayLike<number>, options?: unknown): Matrix<D> {
    checkNoOptions(options, NO_OPTIONS);
    const list = checkedIndices(indices, this.order);
    const M = freshMatrix(this.dtype, list.length, list.length);
    if (this.order === 0) return M;
    const block = { indices: list, floor: -Math.log2(largestOf(this.#A)) };
    this.#ladder.climb((f) =>
      blockShortfall(f, block, this.#wanted, () =>
        repeatable(() => invertOn(f, list, Block.of(M), new Wide())),
      ),
    );
    if (!isAllFinite(M.data)) throw overflowError("inverse", this.dtype);
    return M;
  }

  /** Factors another matrix with the same pattern, with no new analysis, and the same `accuracy`. */
  refactor<Other extends Dtype>(S: SparseSkew<Other>): SparseFactorization<Other>;
  refactor<Other extends Dtype>(
    S: SparseSkew<Other>,
    options?: unknown,
  ): SparseFactorization<Other> {
    checkNoOptions(options, NO_OPTIONS);
    const A = compressedOf(S);
    checkSamePattern(this.#A, A);
    return new SparseFactorization(A, this.#analyses, this.#accuracy);
  }

  get #wanted(): number {
    return this.#accuracy ?? defaultAccuracy(this.dtype);
  }

  #solve(B: Block, X: Block): void {
    if (this.order === 0) return;
    const stable = this.#accuracy === undefined ? this.#ladder.stable() : undefined;
    if (stable) return void solve(stable, B, X);
    withScratch(() => {
      // B and X may be one block, and each rung needs B.
      const own = scratch(B.dtype, B.rows, B.columns);
      transfer(B, own);
      this.#ladder.climb((f) =>
        solutionShortfall(
          f,
          repeatable(() => solve(f, own, X, true)),
          this.#wanted,
        ),
      );
    });
  }
}

function checkedIndices(indices: ArrayLike<number>, order: number): Int32Array {
  if (!isList(indices))
    throw new LtltError("SHAPE", `expected a list of indices, got ${show(indices)}`);
  for (let index = 0; index < indices.length; index++) {
    if (isIndex(indices[index] as number, order)) continue;
    const message = `expected an index from 0 to ${order - 1} at place ${index} of the list, got ${show(indices[index])}`;
    throw new LtltError("SHAPE", message, { index });
  }
  return Int32Array.from(indices);
}

function checkSamePattern(known: Compressed, given: Compressed): void {
  if (given.order !== known.order) {
    throw new LtltError("SHAPE", `expected a matrix of order ${known.order}, got ${given.order}`);
  }
  for (let row = 0; row < known.order; row++) {
    let isSame = given.starts[row + 1] === known.starts[row + 1];
    for (let k = known.starts[row]; isSame && k < known.starts[row + 1]; k++)
      isSame = given.neighbours[k] === known.neighbours[k];
    if (isSame) continue;
    const message = `the pattern differs in row ${row}; give an absent edge the weight 0, or call factorSparse`;
    throw new LtltError("SHAPE", message, { row });
  }
}
