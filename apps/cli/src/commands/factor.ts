import { extname } from "node:path";
import { type Algorithm, type Factorization, ltlt } from "@ltlt/factor";
import { type MatrixInput, type StoredMatrix, type WriteFormat, writeMatrix } from "@ltlt/io";
import { at } from "../errors";
import {
  announceIfLong,
  checkSquare,
  type InputFlags,
  inDoublePrecision,
  onlyMatrixIn,
  skewOptions,
} from "../input";
import { checkOutput, formatOf, type OutputFlags, printAll, writeWhole } from "../output";

export interface FactorFlags extends InputFlags, OutputFlags {
  readonly algorithm?: Algorithm;
  readonly pivot?: boolean;
  readonly blockSize?: number;
}

const PARTS = ["L", "T", "permutation"] as const;
type Parts = Record<(typeof PARTS)[number], MatrixInput>;

export function factorize(stored: StoredMatrix, flags: FactorFlags, work: string): Factorization {
  checkSquare(stored);
  announceIfLong(stored, work);
  const { algorithm, pivot, blockSize } = flags;
  const options = { ...skewOptions(stored, flags), algorithm, pivot, blockSize, overwrite: true };
  return ltlt(inDoublePrecision(stored.toMatrix()), options);
}

export async function factorCommand(file: string, flags: FactorFlags): Promise<void> {
  const { output } = flags;
  const format = formatOf(flags);
  const paths = output === undefined ? [] : PARTS.map((part) => withInfix(output, part));
  for (const path of paths) await checkOutput(path, [file]);

  const stored = await onlyMatrixIn(file, flags);
  const { L, T, permutation } = await at(file, () => factorize(stored, flags, "the factors"));
  const parts: Parts = { L, T, permutation: { data: permutation, shape: [1, permutation.length] } };
  if (output === undefined) return printAll(together(parts, format));
  await writeWhole(new Map(PARTS.map((part, k) => [paths[k], writeMatrix(parts[part], format)])));
}

/** "out.npy" and "L" give "out.L.npy". */
function withInfix(path: string, infix: string): string {
  const extension = extname(path);
  return `${path.slice(0, path.length - extension.length)}.${infix}${extension}`;
}

/** One stream: a JSON object, CSV under headings, or three files end to end. */
function* together(parts: Parts, format: WriteFormat): Generator<string | Uint8Array> {
  for (const part of PARTS) {
    if (format === "json") yield `${part === PARTS[0] ? "{" : ","}"${part}":\n`;
    if (format === "csv") yield `# ${part}\n`;
    yield* writeMatrix(parts[part], format);
  }
  if (format === "json") yield "}\n";
}
