import { LtltError } from "@ltlt/io";
import { factorSparse } from "@ltlt/pfaffian";
import { at } from "../errors";
import {
  announceIfLong,
  checkSquare,
  inDoublePrecision,
  onlyMatrixIn,
  STANDARD_INPUT,
  sizeLimits,
} from "../input";
import { matrixOutput } from "../output";
import { sparseForm } from "../path";
import { type FactorFlags, factorize } from "./factor";

export async function solveCommand(
  file: string,
  rightFile: string,
  flags: FactorFlags,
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
  const isComplex = B.dtype.startsWith("complex");
  const solution = await at(file, () => {
    const S = sparseForm(stored, flags, isComplex);
    if (S) announceIfLong(stored, "a sparse solution");
    const factors = S ? factorSparse(S) : factorize(stored, flags, "a solution", isComplex);
    return factors.solve(inDoublePrecision(B));
  });
  await save(solution);
}
