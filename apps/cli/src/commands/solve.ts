import { LtltError } from "@ltlt/io";
import { at } from "../errors";
import { checkSquare, inDoublePrecision, onlyMatrixIn, STANDARD_INPUT } from "../input";
import { matrixOutput } from "../output";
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
  const right = await onlyMatrixIn(rightFile, { decimal: flags.decimal });
  const B = await at(rightFile, () => {
    const [order] = stored.shape;
    const [rows, columns] = right.shape;
    if (rows === order) return right.toMatrix();
    if (rows === 1 && columns === order) return right.toMatrix().transpose();
    throw new LtltError("SHAPE", `expected ${order} rows, as the matrix has, got ${rows}`);
  });
  const solution = await at(file, () =>
    factorize(stored, flags, "a solution", B.dtype.startsWith("complex")).solve(
      inDoublePrecision(B),
    ),
  );
  await save(solution);
}
