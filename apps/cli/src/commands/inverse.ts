import { at } from "../errors";
import { onlyMatrixIn } from "../input";
import { matrixOutput } from "../output";
import { type FactorFlags, factorize } from "./factor";

export async function inverseCommand(file: string, flags: FactorFlags): Promise<void> {
  const save = await matrixOutput(flags, [file]);
  const stored = await onlyMatrixIn(file, flags);
  await save(await at(file, () => factorize(stored, flags, "the inverse").inverse()));
}
