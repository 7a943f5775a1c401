import { LtltError, type StoredMatrix } from "@ltlt/io";
import {
  type Complex,
  logPfaffian,
  logPfaffianBand,
  type Method,
  pfaffianExact,
} from "@ltlt/pfaffian";
import { decimalText, logAbsOf } from "../decimal";
import { printable, report } from "../errors";
import {
  announceIfLong,
  checkSquare,
  type InputFlags,
  inDoublePrecision,
  matricesIn,
  STANDARD_INPUT,
  sizeLimits,
  skewOptions,
} from "../input";
import { checkOutput, print, writeWhole } from "../output";
import { parseShard, type Share, sharesOf, WHOLE } from "../shard";

export const METHODS: readonly Method[] = ["parlett-reid", "householder"];

interface Flags extends InputFlags {
  readonly method?: Method;
  readonly json?: boolean;
  readonly shard?: string;
  readonly output?: string;
}

interface Result {
  readonly sign: number | Complex;
  readonly logAbs: number;
  readonly pfaffian: string;
}

/** A band counts as narrow when the order is this many times its width. */
const NARROW = 16;
const LONG_EXACT_ORDER = 150;
const SHARD_PLACEHOLDER = "{shard}";

export async function pfaffianCommand(files: string[], flags: Flags): Promise<void> {
  const shard = flags.shard === undefined ? WHOLE : parseShard(flags.shard, process.env);
  if (flags.shard === "auto" && files.includes(STANDARD_INPUT)) {
    throw new LtltError(
      "BAD_OPTION",
      "--shard auto needs files: only one rank gets standard input",
    );
  }
  if (shard.count > 1 && flags.output?.includes(SHARD_PLACEHOLDER) === false) {
    throw new LtltError(
      "BAD_OPTION",
      `put ${SHARD_PLACEHOLDER} in the --output name, or the shards replace each other's file`,
    );
  }
  // A back end that cannot load is no fault of a file, and is reported once.
  sizeLimits();

  const lines = resultLines(sharesOf(files, shard), flags);
  if (flags.output === undefined) {
    for await (const line of lines) await print(line);
    return;
  }
  const output = flags.output.replaceAll(SHARD_PLACEHOLDER, String(shard.index));
  await checkOutput(output, files);
  const blocks = [""];
  for await (const line of lines) {
    if (blocks[blocks.length - 1].length > 2 ** 16) blocks.push("");
    blocks[blocks.length - 1] += line;
  }
  await writeWhole(new Map([[output, blocks]]));
}

async function* resultLines(shares: readonly Share[], flags: Flags): AsyncGenerator<string> {
  for (const [done, { file, matrices }] of shares.entries()) {
    let position = 0;
    const isOurs = (): boolean => position++ % matrices.count === matrices.index;
    try {
      for await (const stored of matricesIn(file, flags, (part) => (done + part) / shares.length)) {
        if (!isOurs()) continue;
        const { index, name, shape } = stored;
        const place = `${file}[${index}]${name === undefined ? "" : ` (${name})`}`;
        try {
          const result = compute(stored, flags);
          yield flags.json
            ? `${JSON.stringify({ file, index, name, n: shape[0], ...result })}\n`
            : `${printable(place)}: Pf = ${result.pfaffian}  ln|Pf| = ${result.logAbs}  n = ${shape[0]}\n`;
        } catch (error) {
          report(error, place);
        }
      }
    } catch (error) {
      // Every shard of the group meets this failure. The one whose turn it is reports it.
      if (isOurs()) report(error, file);
    }
  }
}

function compute(stored: StoredMatrix, flags: Flags): Result {
  checkSquare(stored);
  if (flags.exact) {
    announceIfLong(stored, "the exact Pfaffian", LONG_EXACT_ORDER);
    const value = pfaffianExact(stored.toIntegers(), { triangle: flags.triangle });
    return { sign: Math.sign(Number(value)), logAbs: logAbsOf(value), pfaffian: String(value) };
  }
  announceIfLong(stored, "the Pfaffian");
  const options = skewOptions(stored, flags);
  const { sign, logAbs } = takesBandPath(stored, flags)
    ? logPfaffianBand(inDoublePrecision(stored.toBand(options)))
    : logPfaffian(inDoublePrecision(stored.toMatrix()), {
        ...options,
        method: flags.method,
        overwrite: true,
      });
  return { sign, logAbs, pfaffian: decimalText(sign, logAbs, stored.shape[0]) };
}

function takesBandPath(stored: StoredMatrix, flags: Flags): boolean {
  return (
    stored.isSparse && flags.method === undefined && NARROW * stored.bandwidth() < stored.shape[0]
  );
}
