import type { Factorization } from "@ltlt/factor";
import { checkDense, ltlt, Wide } from "@ltlt/factor/internal";
import { Block, solveTriangular } from "@ltlt/kernels/internal";
import {
  type Dtype,
  type DtypeOf,
  LtltError,
  Matrix,
  type MatrixInput,
  type SkewOptions,
} from "@ltlt/matrix";
import {
  checkSkewOptions,
  im,
  inDoublePrecision,
  isFiniteScalar,
  largestPart,
  negate,
  re,
  TRAITS,
} from "@ltlt/matrix/internal";

/** The binary exponent up to which T's gradient leaves room for the two triangular solves. */
const HEADROOM = 900;
/** With pivots within this factor of 1, the inverse is far from the ends of any type's range. */
const SAFE_SCALE = 2 ** 40;

/**
 * G[p][q] = ∂ ln Pf(A) / ∂A[p][q], where A[q][p] moves with it. That is A⁻¹[q][p], so it throws
 * `SINGULAR` if A is.
 */
export function logPfaffianGradient<Input extends MatrixInput>(
  A: Input,
  options: SkewOptions = {},
): Matrix<DtypeOf<Input>> {
  checkSkewOptions(options);
  const G = ltlt(A, options).inverse();
  const { data }: Matrix = G;
  for (let at = 0; at < data.length; at++) data[at] = 0 - data[at];
  return G;
}

/**
 * G[p][q] = ∂ Pf(A) / ∂A[p][q], where A[q][p] moves with it. It divides by no pivot, so it is right
 * for singular A too. An entry beyond the range of the element type is ±Infinity.
 */
export function pfaffianGradient<Input extends MatrixInput>(
  A: Input,
  options: SkewOptions = {},
): Matrix<DtypeOf<Input>> {
  checkSkewOptions(options);
  const matrix = Matrix.from(A);
  try {
    const G = regularGradient(matrix, options);
    if (G !== undefined) return G;
  } catch (error) {
    // The factors or the inverse have overflowed, unless the input is bad.
    if (!(error instanceof LtltError)) throw error;
    checkDense(matrix, options);
  }
  return generalGradient(matrix, options);
}

/** Pf(A)·A⁻ᵀ, unless A is nearly singular or far from the scale of 1. */
function regularGradient<D extends Dtype>(
  A: Matrix<D>,
  options: SkewOptions,
): Matrix<D> | undefined {
  const f = ltlt(A as Matrix, options);
  if (f.order % 2 === 1) return undefined;
  const value = new Wide(-signOfSwaps(f));
  let [least, most] = [Number.POSITIVE_INFINITY, 0];
  for (let j = 0; j < f.order - 1; j++) {
    const tau = f.tau.get(j, 0);
    most = Math.max(most, largestPart(tau));
    if (j % 2 === 1) continue;
    least = Math.min(least, largestPart(tau));
    value.multiply(-re(tau), -im(tau));
  }
  if (
    !(
      least > most * TRAITS[A.dtype].epsilon ** (2 / 3) &&
      most < SAFE_SCALE &&
      least > 1 / SAFE_SCALE
    )
  )
    return undefined;
  return timesWide(f.inverse() as Matrix<D>, value);
}

/** Scales a row-major matrix in place. */
function timesWide<D extends Dtype>(M: Matrix<D>, { re: a, im: b, exponent }: Wide): Matrix<D> {
  const { data }: Matrix = M;
  const { parts } = TRAITS[M.dtype];
  // Three factors span any exponent at which something is left, and none of them is 0 or infinite.
  const third = Math.max(-1000, Math.min(1000, Math.trunc(exponent / 3)));
  const [step, last] = [2 ** third, 2 ** Math.max(-1000, Math.min(1000, exponent - 2 * third))];
  for (let at = 0; at < data.length; at += parts) {
    const x = data[at];
    const y = parts === 2 ? data[at + 1] : 0;
    data[at] = (x * a - y * b) * step * step * last + 0;
    if (parts === 2) data[at + 1] = (x * b + y * a) * step * step * last + 0;
  }
  return M;
}

function signOfSwaps({ pivots }: Factorization): number {
  return pivots.reduce((sign, pivot) => (pivot === 0 ? sign : -sign), 1);
}

function generalGradient<D extends Dtype>(matrix: Matrix<D>, options: SkewOptions): Matrix<D> {
  const n = matrix.rows;
  const G = Matrix.zeros(n, n, matrix.dtype);
  if (n % 2 === 1) return G;

  // Pf(A) = det P·Pf(T), so G = det P·Pᵀ L⁻ᵀ K L⁻¹ P, where K is the gradient at T.
  const f = ltlt(matrix.copy(inDoublePrecision(matrix.dtype)), {
    triangle: options.triangle ?? "lower",
    overwrite: true,
  });
  const { K, exponent } = tridiagonalGradient(f);
  for (const side of [Block.of(K), Block.of(K).transposed()]) {
    solveTriangular(Block.of(f.L), { isUpper: false, isUnit: true }, side);
  }
  const scale = new Wide(signOfSwaps(f), 0, exponent);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      if (!isFiniteScalar(K.get(i, j)))
        throw new LtltError("NOT_FINITE", "the gradient overflows; scale the matrix down");
      const entry = Wide.of(K.get(i, j)).multiplyWide(scale);
      G.set(f.permutation[i], f.permutation[j], entry.toScalar(G.dtype));
      G.set(f.permutation[j], f.permutation[i], entry.multiply(-1).toScalar(G.dtype));
    }
  }
  return G;
}

/**
 * The gradient at T, as K·2^exponent. Without an even index p and an odd q > p, T falls into three
 * chains, each with one perfect matching; without any other two it has none.
 */
function tridiagonalGradient(f: Factorization): { K: Matrix<Dtype>; exponent: number } {
  const n = f.order;
  const links = Array.from({ length: n - 1 }, (_, j) => Wide.of(negate(f.tau.get(j, 0))));
  const tails: Wide[] = [];
  for (let q = n - 1; q > 0; q -= 2) {
    tails[q] = q === n - 1 ? new Wide() : tails[q + 2].copy().multiplyWide(links[q + 1]);
  }
  const forEachMinor = (visit: (p: number, q: number, minor: Wide) => void): void => {
    const head = new Wide();
    for (let p = 0; p < n; p += 2) {
      const start = head.copy();
      for (let q = p + 1; q < n; q += 2) {
        visit(p, q, start.copy().multiplyWide(tails[q]));
        if (q < n - 1) start.multiplyWide(links[q]);
      }
      head.multiplyWide(links[p]);
    }
  };

  let largest = Number.NEGATIVE_INFINITY;
  forEachMinor((_p, _q, minor) => {
    largest = Math.max(largest, minor.logAbs() / Math.LN2);
  });
  const exponent = Number.isFinite(largest) ? Math.round(largest) - HEADROOM : 0;
  const K = Matrix.zeros(n, n, f.dtype);
  forEachMinor((p, q, minor) => {
    minor.exponent -= exponent;
    K.set(p, q, minor.toScalar(f.dtype));
    K.set(q, p, negate(K.get(p, q)));
  });
  return { K, exponent };
}
