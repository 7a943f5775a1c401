import { ltlt } from "@ltlt/factor";
import { LtltError, type Matrix, type SparseSkew, type StoredMatrix } from "@ltlt/io";
import { factorSparse } from "@ltlt/pfaffian";
import { at } from "../errors";
import {
  announceIfLong,
  checkSquare,
  inDoublePrecision,
  onlyMatrixIn,
  STANDARD_INPUT,
  sizeLimits,
  skewOptions,
} from "../input";
import { matrixOutput } from "../output";
import { sparseForm, widened } from "../path";
import { DEFAULT_ACCURACY, preciseOrPlain, type SolvingFlags } from "../precision";

export async function solveCommand(
  file: string,
  rightFile: string,
  flags: SolvingFlags,
): Promise<void> {
  if (file === STANDARD_INPUT && rightFile === STANDARD_INPUT) {
    throw new LtltError("BAD_OPTION", "only one of the two files can be standard input");
  }
  const save = await matrixOutput(flags, [file, rightFile]);
  const stored = await onlyMatrixIn(file, flags);
  await at(file, () => checkSquare(stored));
  const right = await onlyMatrixIn(rightFile, {
    decimal: flags.decimal,
    maxOrder: Math.max(stored.shape[0], sizeLimits().maxOrder.float64),
  });
  const B = await at(rightFile, () => {
    const [order] = stored.shape;
    const [rows, columns] = right.shape;
    if (rows === order) return right.toMatrix();
    if (rows === 1 && columns === order) return right.toMatrix().transpose();
    throw new LtltError("SHAPE", `expected ${order} rows, as the matrix has, got ${rows}`);
  });
  await save(await at(file, () => solve(file, stored, inDoublePrecision(B), flags)));
}

function solve(file: string, stored: StoredMatrix, B: Matrix, flags: SolvingFlags): Matrix {
  const { accuracy = DEFAULT_ACCURACY } = flags;
  const [options, isComplex] = [skewOptions(stored, flags), B.dtype.startsWith("complex")];
  const precise = (S: SparseSkew): Matrix => factorSparse(S, { accuracy }).solve(B);
  const S = sparseForm(stored, flags, isComplex);
  announceIfLong(stored, S ? "a sparse solution" : "a solution");
  if (S)
    return preciseOrPlain(
      file,
      flags,
      () => precise(S),
      () => factorSparse(S).solve(B),
    );

  // A dense matrix takes much room as a sparse one, so that waits until its condition asks for more digits.
  const f = ltlt(inDoublePrecision(stored.toMatrix(), isComplex), options);
  if (4 * Number.EPSILON * Math.sqrt(f.order) <= accuracy * f.rcond()) return f.solve(B);
  return preciseOrPlain(
    file,
    flags,
    () => precise(widened(stored.toSparse(options), isComplex)),
    () => f.solve(B),
  );
}
