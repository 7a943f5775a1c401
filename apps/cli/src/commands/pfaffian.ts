import { LtltError, type StoredMatrix } from "@ltlt/io";
import { adviceOn } from "@ltlt/io/internal";
import {
  type Complex,
  type EstimatedLogPfaffian,
  logPfaffian,
  logPfaffianBand,
  type Method,
} from "@ltlt/pfaffian";
import { decimalText, logarithmText } from "../decimal";
import { printable, report, warn } from "../errors";
import { exactResult } from "../exact";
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
import { isNarrowBand, sparseForm } from "../path";
import { parseShard, type Share, sharesOf, WHOLE } from "../shard";

export const METHODS: readonly Method[] = ["parlett-reid", "householder"];

interface Flags extends InputFlags {
  readonly method?: Method;
  readonly accuracy?: number;
  readonly modulus?: bigint;
  readonly json?: boolean;
  readonly shard?: string;
  readonly output?: string;
}

interface Result {
  readonly sign: number | Complex;
  readonly logAbs: number;
  readonly pfaffian: string;
  readonly relativeError: number;
}

const LONG_EXACT_ORDER = 150;
/** With an error above this, even the first digit is in doubt. */
const ONE_DIGIT = 0.05;
const UNKNOWN_SIGN =
  "the sign is unknown, as round-off leaves no digit of the Pfaffian; pass --accuracy 1e-6";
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

  const json = flags.json || /\.jsonl?$/i.test(flags.output ?? "");
  const lines = resultLines(sharesOf(files, shard), { ...flags, json });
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
  // With nothing but failures, an earlier result stays.
  if (blocks[0] === "" && process.exitCode) return;
  await writeWhole(new Map([[output, blocks]]));
}

async function* resultLines(shares: readonly Share[], flags: Flags): AsyncGenerator<string> {
  const exact = flags.exact && (flags.modulus === undefined ? "fractions" : true);
  for (const [done, { file, matrices }] of shares.entries()) {
    let position = 0;
    const remarks = new Set<string | undefined>();
    const isOurs = (): boolean => position++ % matrices.count === matrices.index;
    try {
      for await (const stored of matricesIn(
        file,
        { ...flags, exact },
        (part) => (done + part) / shares.length,
      )) {
        if (!isOurs()) continue;
        const { index, name, shape } = stored;
        const place = `${file}[${index}]${name === undefined ? "" : ` (${name})`}`;
        try {
          const result = compute(stored, flags);
          if (result.relativeError >= 1) warn(place, UNKNOWN_SIGN);
          const remark =
            result.logAbs === Number.NEGATIVE_INFINITY ? whyZero(stored, flags) : undefined;
          if (remark !== undefined && !remarks.has(remark)) warn(place, remark);
          remarks.add(remark);
          yield flags.json
            ? `${JSON.stringify({ file, index, name, n: shape[0], ...result, modulus: flags.modulus?.toString() })}\n`
            : `${printable(place)}: ${describe(result, flags)}  n = ${shape[0]}\n`;
        } catch (error) {
          // A stack along the wrong axis fails alike in each of its slices.
          const advice = adviceOn(stored) && `${name} ${adviceOn(stored)}`;
          if (advice === undefined || !remarks.has(advice)) report(error, place);
          remarks.add(advice);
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
    return { ...exactResult(stored, flags, flags.modulus), relativeError: 0 };
  }
  const { sign, logAbs, relativeError } = estimated(stored, flags);
  const pfaffian = decimalText(sign, logAbs, relativeError);
  // JSON has no infinity, and its null would compare as less than 1.
  return { sign, logAbs, pfaffian, relativeError: Math.min(relativeError, Number.MAX_VALUE) };
}

/** A zero that more likely comes from how the file was read than from the model. */
function whyZero(stored: StoredMatrix, { triangle, exact }: Flags): string | undefined {
  if (stored.shape[0] % 2 === 1) return "the order is odd, so the Pfaffian is 0";
  if (triangle === undefined || exact || stored.toSparse({ triangle }).edgeCount > 0)
    return undefined;
  return `the ${triangle} triangle is empty; try --triangle ${triangle === "lower" ? "upper" : "lower"}`;
}

function describe({ pfaffian, logAbs, relativeError }: Result, { modulus }: Flags): string {
  if (modulus !== undefined) return `Pf = ${pfaffian} (mod ${modulus})`;
  if (relativeError >= 1) return "Pf = unknown  ln|Pf| = unknown";
  const is = relativeError < ONE_DIGIT ? "=" : "≈";
  return `Pf ${is} ${pfaffian}  ln|Pf| ${is} ${logarithmText(logAbs, relativeError)}`;
}

function estimated(stored: StoredMatrix, flags: Flags): EstimatedLogPfaffian {
  const { method, accuracy } = flags;
  const [options, goal] = [skewOptions(stored, flags), { estimate: true, accuracy } as const];
  if (method === undefined && isNarrowBand(stored)) {
    announceIfLong(stored, "the band Pfaffian");
    return logPfaffianBand(inDoublePrecision(stored.toBand(options)), goal);
  }
  const S = method === undefined ? sparseForm(stored, flags) : undefined;
  announceIfLong(
    stored,
    S ? "the sparse Pfaffian" : "the Pfaffian",
    accuracy === undefined ? undefined : LONG_EXACT_ORDER,
  );
  if (S) return logPfaffian(S, goal);
  return logPfaffian(inDoublePrecision(stored.toMatrix()), {
    ...options,
    ...goal,
    method,
    // `whyZero` looks at the triangle afterwards.
    overwrite: flags.triangle === undefined,
  });
}
