// The gradient of Pf at a singular A. With two more indices, B = [[A, U], [−Uᵀ, 0]] is regular if A lacks only
// two in rank. B⁻¹ then has the null vectors x and y with Uᵀ·[x y] = I, and the gradient is −Pf(B)·(x·yᵀ − y·xᵀ).
import {
  type AccuracyOption,
  defaultAccuracy,
  FINEST_ACCURACY,
  probe,
  Wide,
} from "@ltlt/factor/internal";
import { type Dtype, Matrix, type Scalar, type SkewOptions, SparseSkew } from "@ltlt/matrix";
import {
  add,
  compressedOf,
  inDoublePrecision,
  isZero,
  largestPart,
  multiply,
  negate,
} from "@ltlt/matrix/internal";
import { factorSparse, sparsePfaffian } from "@ltlt/sparse/internal";

/** Each entry is right to `accuracy` of the largest. */
export function singularGradient<D extends Dtype>(
  A: Matrix<D>,
  options: SkewOptions & AccuracyOption,
): Matrix<D> {
  const n = A.rows;
  const G = Matrix.zeros(n, n, A.dtype);
  if (n % 2 === 1) return G;
  const accuracy = Math.max(FINEST_ACCURACY, (options.accuracy ?? defaultAccuracy(A.dtype)) / 16);
  const pfaffianOf = (B: SparseSkew): Wide => sparsePfaffian(compressedOf(B), { accuracy }).value;
  const ends = Matrix.zeros(n + 2, 2);
  for (const c of [0, 1]) ends.set(n + c, c, -1);
  const nullVectors = (B: SparseSkew): Matrix => factorSparse(B, { accuracy }).solve(ends);

  // A random border finds about the largest entry (p, q). Unit vectors there leave x and y no larger than 1 or so,
  // and keep the zeros that the pattern has.
  const random = bordered(A, options, probe);
  if (pfaffianOf(random).isZero) return G;
  const rough = nullVectors(random);
  const p = placeOfLargest(n, (i) => largestPart(rough.get(i, 0)) + largestPart(rough.get(i, 1)));
  const q = placeOfLargest(n, (j) => largestPart(wedge(rough, p, j)));
  const B = bordered(A, options, (i, c) => +(i === [p, q][c]));
  const [N, pfaffian] = [nullVectors(B), pfaffianOf(B)];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const entry = Wide.of(wedge(N, i, j)).multiplyWide(pfaffian);
      G.set(j, i, entry.toScalar(G.dtype));
      G.set(i, j, entry.multiply(-1).toScalar(G.dtype));
    }
  }
  return G;
}

function bordered(
  A: Matrix,
  { triangle }: SkewOptions,
  U: (i: number, c: number) => number,
): SparseSkew {
  const n = A.rows;
  const [from, to, weights]: [number[], number[], Scalar[]] = [[], [], []];
  for (let i = 0; i < n; i++) {
    for (let j = i + 1; j < n + 2; j++) {
      const weight =
        j >= n ? U(i, j - n) : triangle === "upper" ? A.get(i, j) : negate(A.get(j, i));
      if (isZero(weight)) continue;
      from.push(i);
      to.push(j);
      weights.push(weight);
    }
  }
  return SparseSkew.fromEdges(n + 2, from, to, weights, { dtype: inDoublePrecision(A.dtype) });
}

/** Entry (i, j) of x·yᵀ − y·xᵀ. */
function wedge(N: Matrix, i: number, j: number): Scalar {
  return add(multiply(N.get(i, 0), N.get(j, 1)), negate(multiply(N.get(i, 1), N.get(j, 0))));
}

function placeOfLargest(count: number, sizeOf: (i: number) => number): number {
  let best = 0;
  for (let i = 1; i < count; i++) if (sizeOf(i) > sizeOf(best)) best = i;
  return best;
}
