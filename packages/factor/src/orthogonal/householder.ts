import {
  type Block,
  loadSkew,
  repeatable,
  resultMatrix,
  withScratch,
} from "@ltlt/kernels/internal";
import {
  type Dtype,
  type DtypeOf,
  LtltError,
  Matrix,
  type MatrixInput,
  type SkewOptions,
} from "@ltlt/matrix";
import { checkSkewOptions, isFiniteScalar } from "@ltlt/matrix/internal";
import { unpackT } from "../factors/packed";
import { accumulate } from "./accumulate";
import { reflectColumns } from "./reduction";

/** A = Q T Qᵀ */
export interface Tridiagonalization<D extends Dtype = Dtype> {
  /** Orthogonal, or unitary for complex input. */
  readonly Q: Matrix<D>;
  /** Skew tridiagonal. */
  readonly T: Matrix<D>;
}

/**
 * Reduces a skew-symmetric matrix to tridiagonal form by Householder reflections. It takes four
 * times the flops of `ltlt`, and more for Q, but no entry can grow. ᵀ never conjugates.
 */
export function householder<Input extends MatrixInput>(
  A: Input,
  options: SkewOptions = {},
): Tridiagonalization<DtypeOf<Input>> {
  checkSkewOptions(options);
  const matrix = Matrix.from(A);
  const { dtype, rows: n } = matrix;
  const compute = (): Tridiagonalization<DtypeOf<Input>> => {
    const { X } = loadSkew(matrix, options);
    const { tau, betas } = tridiagonalize(X);
    const T = unpackT(dtype, tau, n);
    return { Q: resultMatrix(dtype, n, n, (Q) => accumulate(X, betas, Q)), T };
  };
  return repeatable(() => withScratch(compute));
}

/** T's subdiagonal, and each reflector's β, inside `withScratch`; see `reflectColumns`. */
export function tridiagonalize(X: Block): { tau: Block; betas: Block } {
  const results = reflectColumns(X, 1);
  for (let j = 0; j < results.rows; j++) {
    if (isFiniteScalar(results.get(j))) continue;
    throw new LtltError("NOT_FINITE", `T overflows ${X.dtype}; scale the matrix down`);
  }
  return { tau: results.column(0), betas: results.column(1) };
}
