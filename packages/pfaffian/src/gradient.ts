import {
  type AccuracyOption,
  blockShortfall,
  checkGoal,
  defaultAccuracy,
  denseFactors,
  type Invertible,
  overflowError,
  pfaffianShortfall,
  singularError,
  Wide,
} from "@ltlt/factor/internal";
import { Block, freshMatrix, loadSkew, repeatable, withScratch } from "@ltlt/kernels/internal";
import { type Dtype, type DtypeOf, Matrix, type MatrixInput, type SkewOptions } from "@ltlt/matrix";
import { checkSkewOptions, isAllFinite, skewOptionNames } from "@ltlt/matrix/internal";
import { planesRung } from "@ltlt/sparse/internal";
import { singularGradient } from "./singular-gradient";

/** The options of the gradients. `accuracy` is 1e-6 by default, or 1e-2 in single precision. */
export interface GradientOptions extends SkewOptions, AccuracyOption {}

const OPTION_NAMES = skewOptionNames("accuracy");

/**
 * G[p][q] = ∂ ln Pf(A) / ∂A[p][q], where A[q][p] moves with it. That is A⁻¹[q][p], so it throws
 * `SINGULAR` if A is. Each A[p][q]·G[p][q] is right to `accuracy`, whatever precision that takes.
 */
export function logPfaffianGradient<Input extends MatrixInput>(
  A: Input,
  options: GradientOptions = {},
): Matrix<DtypeOf<Input>> {
  checkGradientOptions(options);
  const matrix = Matrix.from(A);
  const G = regularGradient(matrix, options, true);
  if (G === undefined) throw singularError(matrix.rows);
  return G;
}

/**
 * G[p][q] = ∂ Pf(A) / ∂A[p][q], where A[q][p] moves with it, for singular A too. An entry beyond the
 * range of the element type is ±Infinity.
 */
export function pfaffianGradient<Input extends MatrixInput>(
  A: Input,
  options: GradientOptions = {},
): Matrix<DtypeOf<Input>> {
  checkGradientOptions(options);
  const matrix = Matrix.from(A);
  return regularGradient(matrix, options, false) ?? singularGradient(matrix, options);
}

export function checkGradientOptions(options: GradientOptions): void {
  checkSkewOptions(options, OPTION_NAMES);
  checkGoal(options, false);
}

/** A⁻ᵀ, or Pf(A) times that. Undefined if A is singular. */
function regularGradient<D extends Dtype>(
  A: Matrix<D>,
  options: GradientOptions,
  isLog: boolean,
): Matrix<D> | undefined {
  const { dtype, rows: n } = A;
  // The Pfaffian's error adds to the inverse's.
  const accuracy = (options.accuracy ?? defaultAccuracy(dtype)) / (isLog ? 1 : 2);
  const compute = (): Matrix<D> | undefined => {
    const loaded = loadSkew(A, options);
    const G = freshMatrix(dtype, n, n);
    if (n === 0) return G;
    const inverse = Block.of(G).transposed();
    const whole = { floor: -Math.log2(loaded.largest) };
    const shortfall = (f: Invertible): number =>
      isLog
        ? blockShortfall(f, whole, accuracy, () => f.invert(inverse, new Wide()))
        : Math.max(
            pfaffianShortfall(f, accuracy),
            blockShortfall(f, whole, accuracy, () => f.invert(inverse, f.pfaffian)),
          );
    const factors = denseFactors(loaded, inverse, planesRung, shortfall);
    // Only scaling back can overflow.
    if (isLog && factors?.exponents && !isAllFinite(G.data)) throw overflowError("inverse", dtype);
    return factors && G;
  };
  return repeatable(() => withScratch(compute));
}
