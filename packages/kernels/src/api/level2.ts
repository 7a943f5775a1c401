import type { MatrixInput, Scalar, Triangle } from "@ltlt/matrix";
import { isZero } from "@ltlt/matrix/internal";
import type { Block } from "../block";
import { withScratch } from "../engine/scratch";
import { scale } from "../operations/copy";
import * as level2 from "../operations/level2";
import { ALL } from "../operations/region";
import {
  asLower,
  type Factor,
  Operands,
  type OutputMatrix,
  type OutputVector,
  type Vector,
} from "./operands";

/** y := β·y, then `add(α, y)` unless α = 0. Both factors are checked before y changes. */
function accumulate(
  operands: Operands,
  alpha: Factor,
  beta: Factor,
  add: (alpha: Scalar, y: Block) => void,
): void {
  const factor = operands.factor("alpha", alpha);
  scale(operands.output, operands.factor("beta", beta));
  if (!isZero(factor)) withScratch(() => add(factor, operands.output));
}

/** y := α·A·x + β·y */
export function gemv(
  alpha: Factor,
  A: MatrixInput,
  x: Vector,
  beta: Factor,
  y: OutputVector,
): void {
  const operands = Operands.writingVector("gemv", "y", y);
  const vector = operands.vector("x", x);
  const matrix = operands.matrix("A", A, operands.output.rows, vector.rows);
  accumulate(operands, alpha, beta, (factor, target) =>
    level2.gemv(factor, matrix, vector, target),
  );
}

/** y := α·A·T·x + β·y, where T is skew tridiagonal with T[j+1][j] = tau[j]. */
export function sandwichGemv(
  alpha: Factor,
  A: MatrixInput,
  tau: Vector,
  x: Vector,
  beta: Factor,
  y: OutputVector,
): void {
  const operands = Operands.writingVector("sandwichGemv", "y", y);
  const vector = operands.vector("x", x);
  const matrix = operands.matrix("A", A, operands.output.rows, vector.rows);
  const subdiagonal = operands.vector("tau", tau, Math.max(0, vector.rows - 1));
  accumulate(operands, alpha, beta, (factor, target) =>
    level2.sandwichGemv(factor, matrix, subdiagonal, vector, target),
  );
}

/** y := α·A·x + β·y for a skew-symmetric A, of which one strict triangle is read. */
export function skmv(
  triangle: Triangle,
  alpha: Factor,
  A: MatrixInput,
  x: Vector,
  beta: Factor,
  y: OutputVector,
): void {
  const operands = Operands.writingVector("skmv", "y", y);
  const n = operands.output.rows;
  const [matrix, vector] = [operands.matrix("A", A, n, n), operands.vector("x", x, n)];
  const [factor, skew] = asLower(triangle, operands.factor("alpha", alpha), matrix);
  accumulate(operands, factor, beta, (_, target) => level2.skmv(factor, skew, vector, target));
}

/** A += α·(x·yᵀ − y·xᵀ), in one strict triangle. */
export function skr2(
  triangle: Triangle,
  alpha: Factor,
  x: Vector,
  y: Vector,
  A: OutputMatrix,
): void {
  const operands = Operands.writing("skr2", "A", A);
  const n = operands.order();
  const [first, second] = [operands.vector("x", x, n), operands.vector("y", y, n)];
  const [factor, skew] = asLower(triangle, operands.factor("alpha", alpha), operands.output);
  accumulate(operands, factor, 1, () => level2.skr2(factor, first, second, skew));
}

/** A += α·(u·vᵀ + x·yᵀ), in one pass over A. */
export function ger2(
  alpha: Factor,
  u: Vector,
  v: Vector,
  x: Vector,
  y: Vector,
  A: OutputMatrix,
): void {
  const operands = Operands.writing("ger2", "A", A);
  const { rows, columns } = operands.output;
  const first = [operands.vector("u", u, rows), operands.vector("v", v, columns)] as const;
  const second = [operands.vector("x", x, rows), operands.vector("y", y, columns)] as const;
  accumulate(operands, alpha, 1, (factor, target) =>
    level2.ger2(factor, first, 1, second, target, ALL),
  );
}
