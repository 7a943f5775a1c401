import { Block, freshMatrix, scratch, withScratch } from "@ltlt/kernels/internal";
import {
  type Complex,
  type Dtype,
  LtltError,
  Matrix,
  type MatrixInput,
  type Scalar,
  type VectorInput,
} from "@ltlt/matrix";
import { isAllFinite, isList, operandOf, TRAITS } from "@ltlt/matrix/internal";
import { overflowError } from "./solve";

/** The complex type with the precision of `D`. */
export type ComplexOf<D extends Dtype> = D extends "float64" | "complex128"
  ? "complex128"
  : "complex64";

/** A matrix of `{ re, im }`, or a flat one with a complex dtype. */
export type ComplexInput = MatrixInput &
  (readonly ArrayLike<Complex>[] | { readonly dtype: "complex128" | "complex64" });

/** A factored matrix. `solve` makes S the solution for B, and may be given one block as both. */
export interface Solver {
  readonly dtype: Dtype;
  readonly order: number;
  solve(B: Block, S: Block): void;
  /** A shorter way for one contiguous vector. */
  readonly permuted?: PermutedSolver;
}

/** Entry i of its vectors stands for index `permutation[i]`. */
interface PermutedSolver {
  readonly permutation: readonly number[];
  /** Inside `withScratch`. It may spoil b. */
  solve(b: Block): Block;
}

/** Checks a right-hand side, and gives the solution in the same form. It is complex if either input is. */
export function solveFor(solver: Solver, input: VectorInput | MatrixInput): Scalar[] | Matrix {
  const isVector = isList(input) && !isList(input[0]);
  const quick = isVector && withScratch(() => solveNumbers(solver, input));
  if (quick) return quick;
  const given: Matrix = Matrix.from((isVector ? [input] : input) as MatrixInput);
  const isMixed = TRAITS[given.dtype].parts > TRAITS[solver.dtype].parts;
  const dtype = isMixed ? (solver.dtype === "float64" ? "complex128" : "complex64") : solver.dtype;
  const operand = operandOf("the right-hand side", given, dtype);
  const B = isVector ? operand.transpose() : operand;
  if (B.rows !== solver.order) {
    throw new LtltError(
      "SHAPE",
      `expected a right-hand side with ${solver.order} rows, got ${B.rows}`,
    );
  }
  const solution = freshMatrix(dtype, B.rows, B.columns);
  if (isMixed)
    solver.solve(asRealPairs(B.copy(), solver.dtype), asRealPairs(solution, solver.dtype));
  else solver.solve(Block.of(B), Block.of(solution));
  if (!isAllFinite(solution.data)) throw overflowError("solution", dtype);
  return isVector ? solution.transpose().toRows()[0] : solution;
}

/** A row-major complex matrix is a real one with twice the columns. */
function asRealPairs({ data, rows, columns }: Matrix, dtype: Dtype): Block {
  return new Block({ dtype, data }, 0, rows, 2 * columns, 2 * columns, 1);
}

let blank: number[] = [];

/** The common case, with no arrays but the result. Undefined unless all goes well for a list of real numbers. */
function solveNumbers(solver: Solver, list: ArrayLike<unknown>): Scalar[] | undefined {
  const { dtype, order, permuted } = solver;
  const permutation = permuted?.permutation;
  if (list.length !== order) return undefined;
  const { parts } = TRAITS[dtype];
  const b = scratch(dtype, order);
  const given = b.store.data;
  const first = b.offset * parts;
  // x·0 is NaN just when x is not finite.
  let poison = 0;
  if (parts === 2) given.fill(0, first, first + 2 * order);
  for (let i = 0, at = first; i < order; i++, at += parts) {
    const value = list[permutation ? permutation[i] : i];
    if (typeof value !== "number") return undefined;
    poison += value * 0;
    given[at] = value;
  }
  if (poison !== 0) return undefined;
  if (permuted === undefined) solver.solve(b, b);
  const { store, offset } = permuted ? permuted.solve(b) : b;
  const { data } = store;
  // A copy of a list of doubles is much faster to make than a new one.
  if (blank.length !== order) blank = Array.from({ length: order }, () => 0.5);
  const solution: Scalar[] = blank.slice();
  for (let i = 0, at = offset * parts; i < order; i++, at += parts) {
    const index = permutation ? permutation[i] : i;
    poison += data[at] * 0;
    if (parts === 1) solution[index] = data[at];
    else {
      poison += data[at + 1] * 0;
      solution[index] = { re: data[at], im: data[at + 1] };
    }
  }
  return poison === 0 ? solution : undefined;
}
