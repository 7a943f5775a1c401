import { Block, freshMatrix, repeatable, transfer } from "@ltlt/kernels/internal";
import {
  type Complex,
  type Dtype,
  Matrix,
  type MatrixInput,
  type Scalar,
  type VectorInput,
} from "@ltlt/matrix";
import { checkNoOptions } from "@ltlt/matrix/internal";
import type { Algorithm } from "../algorithms";
import { reciprocalCondition } from "./condition";
import { invert } from "./inverse";
import { type Factors, unpackL, unpackT } from "./packed";
import { reconstruct } from "./reconstruct";
import { type ComplexInput, type ComplexOf, type Solver, solveFor } from "./right-side";
import { checkInvertible, singularColumn, solve, solvePermuted } from "./solve";

const NO_OPTIONS = "this method takes none; logPfaffianGradient and factorSparse take accuracy";

/** P A Pᵀ = L T Lᵀ, as `ltlt` returns it. Changing what it hands out does not affect its methods. */
export class Factorization<D extends Dtype = Dtype> {
  readonly dtype: D;
  readonly order: number;
  /** The algorithm that was used. */
  readonly algorithm: Algorithm;
  /** (P A Pᵀ)[i][j] = A[permutation[i]][permutation[j]] */
  readonly permutation: number[];
  /** The paper's pivot vector: for k = 0, 1, …, index k was swapped with index k + pivots[k]. */
  readonly pivots: number[];
  readonly #factors: Factors;
  #solver?: Solver;
  #L?: Matrix<D>;
  #T?: Matrix<D>;
  #tau?: Matrix<D>;

  /** @internal */
  constructor(dtype: D, algorithm: Algorithm, factors: Factors, pivots: number[]) {
    this.dtype = dtype;
    this.order = factors.order;
    this.algorithm = algorithm;
    this.permutation = factors.permutation.slice();
    this.pivots = pivots;
    this.#factors = factors;
  }

  /** Unit lower triangular, n×n. It is unpacked on first use. */
  get L(): Matrix<D> {
    this.#L ??= unpackL(this.dtype, this.#factors);
    return this.#L;
  }

  /** Skew tridiagonal, n×n. It is unpacked on first use; `tau` is the compact form. */
  get T(): Matrix<D> {
    this.#T ??= unpackT(this.dtype, this.#factors.tau, this.order);
    return this.#T;
  }

  /** T's subdiagonal as one column: entry j is T[j+1][j]. */
  get tau(): Matrix<D> {
    if (this.#tau === undefined) {
      this.#tau = Matrix.zeros(this.#factors.tau.rows, 1, this.dtype);
      transfer(this.#factors.tau, Block.of(this.#tau));
    }
    return this.#tau;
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
    this.#solver ??= solverOf(this.#factors);
    return solveFor(this.#solver, input);
  }

  /** A⁻¹, which is exactly skew-symmetric. Throws `SINGULAR` if A is. */
  inverse(): Matrix<D>;
  inverse(options?: unknown): Matrix<D> {
    checkNoOptions(options, NO_OPTIONS);
    checkInvertible(this.#factors);
    const inverse = freshMatrix(this.dtype, this.order, this.order);
    repeatable(() => invert(this.#factors, Block.of(inverse)));
    return inverse;
  }

  /** Pᵀ L T Lᵀ P, which is A up to round-off. */
  reconstruct(): Matrix<D> {
    const A = freshMatrix(this.dtype, this.order, this.order);
    repeatable(() => reconstruct(this.#factors, Block.of(A)));
    return A;
  }

  /** An estimate of 1 / (‖A‖₁·‖A⁻¹‖₁), in O(n²) time; 0 if A is singular. */
  rcond(): number {
    return reciprocalCondition(this.#factors);
  }
}

function solverOf(factors: Factors): Solver {
  const isSingular = singularColumn(factors) !== undefined;
  return {
    dtype: factors.tau.dtype,
    order: factors.order,
    solve(B: Block, S: Block): void {
      if (isSingular) checkInvertible(factors);
      repeatable(() => solve(factors, B, S));
    },
    permuted: isSingular
      ? undefined
      : { permutation: factors.permutation, solve: (b) => solvePermuted(factors, b) },
  };
}
