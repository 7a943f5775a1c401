import {
  type AccuracyOption,
  type Attempt,
  balance,
  type ComplexInput,
  type ComplexOf,
  checkGoal,
  type EstimatedLogPfaffian,
  type EstimateOption,
  FAILED,
  GOAL_NAMES,
  type LogPfaffian,
  logResult,
  overflowError,
  solveFor,
  suffices,
} from "@ltlt/factor/internal";
import { type Block, repeatable, withScratch } from "@ltlt/kernels/internal";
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
  checkOptionNames,
  compressedOf,
  isAllFinite,
  sparseOf,
} from "@ltlt/matrix/internal";
import { type Analysis, analyse } from "./analysis/analyse";
import type { Factors } from "./factors/factors";
import { invertOnPattern } from "./factors/inverse";
import { solve } from "./factors/solve";
import { eliminate } from "./fronts/eliminate";
import {
  balancedSource,
  climbFrom,
  firstAttempt,
  graphOf,
  isPlainlySingular,
  sparsePfaffian,
} from "./pfaffian";

/** Orders and factors a sparse matrix, for solves and inverse entries. A singular one factors too. */
export function factorSparse<D extends Dtype>(S: SparseSkew<D>): SparseFactorization<D> {
  const A = compressedOf(S);
  return new SparseFactorization(A, analyse(A));
}

/** What `factorSparse` returns. It never changes. */
export class SparseFactorization<D extends Dtype = Dtype> {
  readonly dtype: D;
  readonly order: number;
  readonly #A: Compressed;
  readonly #analysis: Analysis;
  readonly #first: Attempt = FAILED;
  /** Undefined for a singular matrix. */
  readonly #factors: Factors | undefined;

  /** @internal */
  constructor(A: Compressed, analysis: Analysis) {
    this.dtype = A.dtype as D;
    this.order = A.order;
    this.#A = A;
    this.#analysis = analysis;
    if (A.order === 0) this.#factors = { analysis, panels: [], dtype: A.dtype };
    if (A.order === 0 || isPlainlySingular(A)) return;
    const { attempt, panels } = firstAttempt(A, analysis, 1, true);
    this.#first = attempt;
    this.#factors =
      panels && suffices(attempt, {})
        ? { analysis, panels, dtype: A.dtype }
        : balancedFactors(A, analysis);
  }

  /** As the function `logPfaffian`. With `estimate` or `accuracy`, it eliminates again. */
  logPfaffian(options: AccuracyOption & { readonly estimate: true }): EstimatedLogPfaffian<D>;
  /** As the function `logPfaffian`. With `estimate` or `accuracy`, it eliminates again. */
  logPfaffian(options?: AccuracyOption & EstimateOption): LogPfaffian<D>;
  logPfaffian(options: AccuracyOption & EstimateOption = {}): LogPfaffian<D> {
    checkOptionNames(options, GOAL_NAMES);
    checkGoal(options, true);
    const isKnown = this.#first !== FAILED && !options.estimate && options.accuracy === undefined;
    const result = isKnown
      ? climbFrom(this.#A, this.#analysis, this.#first, options)
      : sparsePfaffian(this.#A, options, this.#analysis);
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
  solve(input: VectorInput | MatrixInput): Scalar[] | Matrix {
    const { dtype, order } = this;
    return solveFor(
      { dtype, order, solve: (B: Block, S: Block) => solve(this.#invertible(), B, S) },
      input,
    );
  }

  /** The entries of A⁻¹ on A's pattern. The others are left out, though they are not zero. */
  inverseOnPattern(): SparseSkew<D> {
    const factors = this.#invertible();
    const values = allocateStorage(this.dtype, this.#A.neighbours.length);
    repeatable(() => withScratch(() => invertOnPattern(factors, this.#A, values)));
    if (!isAllFinite(values)) throw overflowError("inverse", this.dtype);
    return sparseOf({ ...this.#A, values });
  }

  /** Factors another matrix with the same pattern, with no new analysis. */
  refactor<Other extends Dtype>(S: SparseSkew<Other>): SparseFactorization<Other> {
    const A = compressedOf(S);
    checkSamePattern(this.#A, A);
    return new SparseFactorization(A, this.#analysis);
  }

  #invertible(): Factors {
    if (this.#factors !== undefined) return this.#factors;
    const cause =
      this.order % 2 === 1 ? `its order, ${this.order}, is odd` : "its Pfaffian is zero";
    throw new LtltError("SINGULAR", `the matrix is singular: ${cause}`);
  }
}

function balancedFactors(A: Compressed, analysis: Analysis): Factors | undefined {
  const balanced = balance(graphOf(A), true);
  if (balanced === undefined) return undefined;
  // The zeros stay, as the inverse is wanted at their places too.
  const source = {
    ...balancedSource(balanced),
    starts: A.starts,
    neighbours: A.neighbours,
    values: A.values,
  };
  const { panels } = eliminate(analysis, source, {
    samples: 1,
    keepsFactors: true,
    mayGiveUp: false,
  });
  return panels && { analysis, panels, dtype: source.dtype, exponents: source.exponents };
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
