import { LtltError, type SparseSkew, type WriteFormat } from "@ltlt/io";
import { factorSparse, logPfaffianGradient } from "@ltlt/pfaffian";
import { at } from "../errors";
import {
  announceIfLong,
  checkSquare,
  inDoublePrecision,
  onlyMatrixIn,
  skewOptions,
} from "../input";
import { formatOf, matrixOutput, outputOf } from "../output";
import { widened } from "../path";
import { preciseOrPlain, type SolvingFlags } from "../precision";
import { factorize } from "./factor";

interface Flags extends SolvingFlags {
  readonly onPattern?: boolean;
}

const LINES_PER_CHUNK = 4096;

export async function inverseCommand(file: string, flags: Flags): Promise<void> {
  if (flags.onPattern) return onPattern(file, flags);
  const save = await matrixOutput(flags, [file]);
  const stored = await onlyMatrixIn(file, flags);
  const inverse = await at(file, () => {
    checkSquare(stored);
    announceIfLong(stored, "the inverse");
    const options = { ...skewOptions(stored, flags), accuracy: flags.accuracy };
    return preciseOrPlain(
      file,
      flags,
      () => logPfaffianGradient(inDoublePrecision(stored.toMatrix()), options).transpose(),
      () => factorize(stored, flags, "the plain inverse").inverse(),
    );
  });
  await save(inverse);
}

async function onPattern(file: string, flags: Flags): Promise<void> {
  const format = formatOf(flags);
  if (format === "npy")
    throw new LtltError("BAD_OPTION", "npy is dense; with --on-pattern, write mtx, csv or json");
  const save = await outputOf(flags, [file]);
  const stored = await onlyMatrixIn(file, flags);
  const M = await at(file, () => {
    checkSquare(stored);
    announceIfLong(stored, "the sparse inverse");
    const S = widened(stored.toSparse(skewOptions(stored, flags)));
    return factorSparse(S, { accuracy: flags.accuracy }).inverseOnPattern();
  });
  await save(entriesOf(M, format));
}

/** One triangle: the lower from 1 in Matrix Market, as that format asks, and else the upper from 0. */
function* entriesOf(M: SparseSkew, format: Exclude<WriteFormat, "npy">): Generator<string> {
  const { from, to, weights } = M.edges();
  const isReal = weights.length === from.length;
  const lineOf = (k: number): string => {
    const [i, j, re, im] = [from[k], to[k], weights[isReal ? k : 2 * k], weights[2 * k + 1]];
    if (format === "mtx") return `${j + 1} ${i + 1} ${0 - re}${isReal ? "" : ` ${0 - im}`}\n`;
    if (format === "csv") return `${i},${j},${re}${isReal ? "" : `${im < 0 ? "" : "+"}${im}j`}\n`;
    return `${k > 0 ? "," : ""}\n${JSON.stringify([i, j, isReal ? re : { re, im }])}`;
  };
  if (format === "json") yield `{"order":${M.order},"entries":[`;
  if (format === "mtx") {
    yield `%%MatrixMarket matrix coordinate ${isReal ? "real" : "complex"} skew-symmetric\n`;
    yield `${M.order} ${M.order} ${from.length}\n`;
  }
  for (let first = 0; first < from.length; first += LINES_PER_CHUNK) {
    const length = Math.min(LINES_PER_CHUNK, from.length - first);
    yield Array.from({ length }, (_, k) => lineOf(first + k)).join("");
  }
  if (format === "json") yield "]}\n";
}
