import {
  Block,
  copy,
  freshMatrix,
  gatherColumns,
  loadSkew,
  repeatable,
  scale,
  scaleColumns,
  scratch,
  withScratch,
} from "@ltlt/kernels/internal";
import {
  type Dtype,
  type DtypeOf,
  Matrix,
  type MatrixInput,
  type Scalar,
  type SkewOptions,
} from "@ltlt/matrix";
import {
  abs,
  asScalar,
  checkBoolean,
  checkSkewOptions,
  divide,
  isZero,
  largestPart,
  multiply,
  skewOptionNames,
} from "@ltlt/matrix/internal";
import { accumulate } from "./accumulate";
import { diagonalize } from "./bidiagonal";
import { tridiagonalize } from "./householder";
import { applySweeps } from "./rotations";

/** The options of `canonicalForm`. */
export interface CanonicalOptions extends SkewOptions {
  /** With false, there is no Q, which saves most of the time. Default: true. */
  readonly computeQ?: boolean;
}

/** A = Q Σ Qᵀ, where Σ[2k][2k+1] = values[k] = −Σ[2k+1][2k], and Σ is zero elsewhere. */
export interface CanonicalForm<D extends Dtype = Dtype> {
  /** Orthogonal, or unitary for complex input. For an odd order, its last column belongs to no value. */
  readonly Q: Matrix<D>;
  /** ⌊n/2⌋ numbers from 0 up, the largest first. */
  readonly values: Float64Array;
  /** det Q, of modulus 1. For an even order, Pf(A) = det Q·∏ values. */
  readonly determinant: Scalar<D>;
}

/** The real Schur form of a skew-symmetric matrix, or Youla's for a complex one. ᵀ never conjugates. */
export function canonicalForm<Input extends MatrixInput>(
  A: Input,
  options?: CanonicalOptions & { readonly computeQ?: true },
): CanonicalForm<DtypeOf<Input>>;
/** The same, without Q. */
export function canonicalForm<Input extends MatrixInput>(
  A: Input,
  options: CanonicalOptions,
): Omit<CanonicalForm<DtypeOf<Input>>, "Q">;
export function canonicalForm(
  A: MatrixInput,
  options: CanonicalOptions = {},
): Omit<CanonicalForm, "Q"> {
  checkSkewOptions(options, skewOptionNames("computeQ"));
  checkBoolean("computeQ", options.computeQ);
  const matrix = Matrix.from(A);
  return repeatable(() =>
    withScratch(() => compute(loadSkew(matrix, options).X, options.computeQ ?? true)),
  );
}

/** T's even and odd indices are the rows and the columns of a bidiagonal matrix, whose SVD gives Σ. */
function compute(X: Block, wantsQ: boolean): Omit<CanonicalForm, "Q"> & { Q?: Matrix } {
  const { dtype, rows: n } = X;
  const { tau, betas } = tridiagonalize(X);
  const phases = phasesOf(tau);
  const moduli = Array.from({ length: tau.rows }, (_, j) => abs(tau.get(j)));
  const unit = moduli.reduce((most, size) => Math.max(most, size), 0) || 1;
  const [d, e] = [0, 1].map((parity) =>
    Float64Array.from(
      moduli.filter((_, j) => j % 2 === parity),
      (size) => ((2 * parity - 1) * size) / unit,
    ),
  );

  const Q = wantsQ ? scratch(dtype, n, n) : undefined;
  if (Q) {
    scale(Q, 0);
    accumulate(X, betas, Q);
    scaleColumns(Q, phases);
    applySweeps(Q, diagonalize(d, e));
  } else for (const _ of diagonalize(d, e));

  let sign = d.reduce((product, value) => (value < 0 ? -product : product), 1);
  for (let j = 0; j < betas.rows; j++) if (!isZero(betas.get(j))) sign = -sign;
  const determinant = asScalar(dtype, directionOf(phases.reduce(multiply, sign)));
  const order = Array.from(d.keys()).sort((a, b) => Math.abs(d[b]) - Math.abs(d[a]));
  const values = Float64Array.from(order, (k) => Math.abs(d[k]) * unit);
  return Q ? { Q: sorted(Q, order, d), values, determinant } : { values, determinant };
}

/** T = D·|T|·D for the diagonal D of these numbers of modulus 1, where |T| has the subdiagonal |τ|. */
function phasesOf(tau: Block): Scalar[] {
  const phases: Scalar[] = [1];
  for (let j = 0; j < tau.rows; j++) {
    phases.push(isZero(tau.get(j)) ? 1 : directionOf(divide(directionOf(tau.get(j)), phases[j])));
  }
  return phases;
}

function directionOf(x: Scalar): Scalar {
  const scaled = divide(x, largestPart(x));
  return divide(scaled, abs(scaled));
}

/** Q with its pairs of columns in order, and each negative value's sign moved into it. */
function sorted(Q: Block, order: readonly number[], d: Float64Array): Matrix {
  const n = Q.rows;
  const ordered = scratch(Q.dtype, n, n);
  const sources = order.flatMap((k) => [2 * k, 2 * k + 1]);
  const signs = order.flatMap((k) => [1, d[k] < 0 ? -1 : 1]);
  // The last column of an odd order stays.
  gatherColumns(Q, [...sources, n - 1], [...signs, 1], ordered);
  const result = freshMatrix(Q.dtype, n, n);
  copy(ordered, Block.of(result));
  return result;
}
