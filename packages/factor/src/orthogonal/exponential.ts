import { Block, multiply, repeatable, resultMatrix, withScratch } from "@ltlt/kernels/internal";
import { type DtypeOf, LtltError, Matrix, type MatrixInput, type SkewOptions } from "@ltlt/matrix";
import { badOption, checkSkewOptions, show, skewOptionNames, TRAITS } from "@ltlt/matrix/internal";
import { canonicalForm } from "./canonical";

/** exp(t·A) for a real skew-symmetric matrix. It is orthogonal to round-off, however large t is. */
export function exponential<Input extends MatrixInput>(
  A: Input,
  t = 1,
  options: SkewOptions = {},
): Matrix<DtypeOf<Input>> {
  checkSkewOptions(options, skewOptionNames());
  if (!Number.isFinite(t))
    throw new LtltError("NOT_FINITE", `expected t to be a finite number, got ${show(t)}`);
  const matrix = Matrix.from(A);
  const { dtype, rows: n } = matrix;
  if (TRAITS[dtype].parts === 2) throw badOption("the matrix's dtype", "real", dtype);

  // exp(t·A) = I + Q·(R − I)·Qᵀ, where R turns each pair of columns. A small t·A so keeps its digits.
  const { Q, values } = canonicalForm(matrix as Matrix, options);
  const angles = values.map((value) => t * value);
  if (!angles.every(Number.isFinite))
    throw new LtltError("NOT_FINITE", `t·A overflows, for t = ${t}`);
  const W = timesRotationLessOne(Q, angles);
  const fill = (E: Block): void => {
    for (let i = 0; i < n; i++) E.set(i, i, 1);
    multiply({ alpha: 1, A: Block.of(W), B: Block.of(Q).transposed() }, 1, E);
  };
  return repeatable(() => withScratch(() => resultMatrix(dtype, n, n, fill)));
}

/** Q·(R − I) for a row-major Q, where R has the block [[cos, sin], [−sin, cos]] for each angle. */
function timesRotationLessOne({ data, rows: n, dtype }: Matrix, angles: Float64Array): Matrix {
  const sines = angles.map(Math.sin);
  const cosinesLessOne = angles.map((angle) => -2 * Math.sin(angle / 2) ** 2);
  const W = Matrix.zeros(n, n, dtype);
  for (let i = 0; i < n; i++) {
    for (let k = 0, at = i * n; k < angles.length; k++, at += 2) {
      W.data[at] = data[at] * cosinesLessOne[k] - data[at + 1] * sines[k];
      W.data[at + 1] = data[at] * sines[k] + data[at + 1] * cosinesLessOne[k];
    }
  }
  return W;
}
