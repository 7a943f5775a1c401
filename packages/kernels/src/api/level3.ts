import { LtltError, type MatrixInput, type Triangle } from "@ltlt/matrix";
import { checkBoolean, checkChoice, checkOptionNames, isZero } from "@ltlt/matrix/internal";
import type { Block } from "../block";
import { scale } from "../operations/copy";
import * as level3 from "../operations/level3";
import { multiply } from "../operations/product";
import { LOWER, UPPER } from "../operations/region";
import { solveTriangular } from "../operations/triangular";
import {
  asLower,
  type Factor,
  isLower,
  Operands,
  type OutputMatrix,
  type Vector,
} from "./operands";

function factorsOf(operands: Operands, A: MatrixInput, B: MatrixInput): { A: Block; B: Block } {
  const { rows, columns } = operands.output;
  const right = operands.matrix("B", B, undefined, columns);
  return { A: operands.matrix("A", A, rows, right.rows), B: right };
}

/** C := α·A·B + β·C */
export function gemm(
  alpha: Factor,
  A: MatrixInput,
  B: MatrixInput,
  beta: Factor,
  C: OutputMatrix,
): void {
  const operands = Operands.writing("gemm", "C", C);
  const product = { alpha: operands.factor("alpha", alpha), ...factorsOf(operands, A, B) };
  multiply(product, operands.factor("beta", beta), operands.output);
}

/** C := α·A·B + β·C in one triangle of C, with its diagonal. */
export function gemmt(
  triangle: Triangle,
  alpha: Factor,
  A: MatrixInput,
  B: MatrixInput,
  beta: Factor,
  C: OutputMatrix,
): void {
  const operands = Operands.writing("gemmt", "C", C);
  operands.order();
  const product = { alpha: operands.factor("alpha", alpha), ...factorsOf(operands, A, B) };
  multiply(
    product,
    operands.factor("beta", beta),
    operands.output,
    isLower(triangle) ? LOWER : UPPER,
  );
}

/** C := α·A·T·B + β·C, where T is skew tridiagonal with T[j+1][j] = tau[j]. */
export function sandwichGemm(
  alpha: Factor,
  A: MatrixInput,
  tau: Vector,
  B: MatrixInput,
  beta: Factor,
  C: OutputMatrix,
): void {
  const operands = Operands.writing("sandwichGemm", "C", C);
  const factors = factorsOf(operands, A, B);
  const subdiagonal = operands.vector("tau", tau, Math.max(0, factors.A.columns - 1));
  const product = { alpha: operands.factor("alpha", alpha), ...factors, tau: subdiagonal };
  multiply(product, operands.factor("beta", beta), operands.output);
}

/** C := α·A·T·Aᵀ + β·C in one strict triangle, where T is skew tridiagonal with T[j+1][j] = tau[j]. */
export function sandwichGemmt(
  triangle: Triangle,
  alpha: Factor,
  A: MatrixInput,
  tau: Vector,
  beta: Factor,
  C: OutputMatrix,
): void {
  const operands = Operands.writing("sandwichGemmt", "C", C);
  const matrix = operands.matrix("A", A, operands.order());
  const subdiagonal = operands.vector(
    "tau",
    tau,
    matrix.rows === 0 ? undefined : Math.max(0, matrix.columns - 1),
  );
  const [factor, target] = asLower(triangle, operands.factor("alpha", alpha), operands.output);
  level3.sandwichGemmt(factor, matrix, subdiagonal, operands.factor("beta", beta), target);
}

/** C := α·(A·Bᵀ − B·Aᵀ) + β·C in one strict triangle. */
export function skr2k(
  triangle: Triangle,
  alpha: Factor,
  A: MatrixInput,
  B: MatrixInput,
  beta: Factor,
  C: OutputMatrix,
): void {
  const operands = Operands.writing("skr2k", "C", C);
  const first = operands.matrix("A", A, operands.order());
  const second = operands.matrix("B", B, first.rows, first.columns);
  const [factor, target] = asLower(triangle, operands.factor("alpha", alpha), operands.output);
  level3.skr2k(factor, first, second, operands.factor("beta", beta), target);
}

/** C := α·A·B + β·C for a skew-symmetric A, of which one strict triangle is read. */
export function skmm(
  triangle: Triangle,
  alpha: Factor,
  A: MatrixInput,
  B: MatrixInput,
  beta: Factor,
  C: OutputMatrix,
): void {
  const operands = Operands.writing("skmm", "C", C);
  const { rows, columns } = operands.output;
  const [factor, skew] = asLower(
    triangle,
    operands.factor("alpha", alpha),
    operands.matrix("A", A, rows, rows),
  );
  level3.skmm(
    factor,
    skew,
    operands.matrix("B", B, rows, columns),
    operands.factor("beta", beta),
    operands.output,
  );
}

/** The options of `trsm`. */
export interface TrsmOptions {
  /** "left" gives α·A⁻¹·B, and "right" α·B·A⁻¹. Default: "left". */
  readonly side?: "left" | "right";
  /** Take A's diagonal as ones, without reading it. Default: false. */
  readonly unitDiagonal?: boolean;
}

/** B := α·A⁻¹·B, where A is one triangle of a matrix. A zero on its diagonal gives `SINGULAR`. */
export function trsm(
  triangle: Triangle,
  alpha: Factor,
  A: MatrixInput,
  B: OutputMatrix,
  options: TrsmOptions = {},
): void {
  checkOptionNames(options, ["side", "unitDiagonal"]);
  checkChoice("side", options.side, ["left", "right"]);
  checkBoolean("unitDiagonal", options.unitDiagonal);
  const operands = Operands.writing("trsm", "B", B);
  // A⁻¹·B = (Bᵀ·A⁻ᵀ)ᵀ
  const isLeft = options.side !== "right";
  const Z = isLeft ? operands.output.transposed() : operands.output;
  const matrix = operands.matrix("A", A, Z.columns, Z.columns);
  const form = { isUpper: isLower(triangle) === isLeft, isUnit: options.unitDiagonal === true };
  const factor = operands.factor("alpha", alpha);
  for (let j = 0; j < matrix.rows && !form.isUnit && !isZero(factor); j++) {
    if (!isZero(matrix.get(j, j))) continue;
    throw new LtltError("SINGULAR", `trsm: A has a zero at (${j}, ${j})`, { row: j, column: j });
  }
  scale(Z, factor);
  if (!isZero(factor)) solveTriangular(isLeft ? matrix.transposed() : matrix, form, Z);
}
