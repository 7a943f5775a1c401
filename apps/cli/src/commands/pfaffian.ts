import type { StoredMatrix } from "@ltlt/io";
import { adviceOn, orThrow } from "@ltlt/io/internal";
import {
  type Complex,
  type EstimatedLogPfaffian,
  logPfaffian,
  logPfaffianBand,
  type Method,
} from "@ltlt/pfaffian";
import { decimalText, logarithmText } from "../decimal";
import { renumbered, withoutEmptyRows } from "../empty-rows";
import { explain, printable, report, warn } from "../errors";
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
import { emitLines, type LineFlags, shardOf, wantsJson } from "../lines";
import { isNarrowBand, sparseForm } from "../path";
import { type Share, sharesOf } from "../shard";

export const METHODS: readonly Method[] = ["parlett-reid", "householder"];

interface Flags extends InputFlags, LineFlags {
  readonly method?: Method;
  readonly accuracy?: number;
  readonly modulus?: bigint;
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

export async function pfaffianCommand(files: string[], flags: Flags): Promise<void> {
  const shard = shardOf(files, flags);
  // A back end that cannot load is no fault of a file, and is reported once.
  sizeLimits();

  const json = wantsJson(flags);
  const isAnswering =
    json && files.includes(STANDARD_INPUT) && flags.output === undefined && !process.stdin.isTTY;
  const lines = resultLines(sharesOf(files, shard), { ...flags, json, isAnswering });
  await emitLines(lines, files, flags, shard);
}

async function* resultLines(shares: readonly Share[], flags: Flags): AsyncGenerator<string> {
  const exact = flags.exact && (flags.modulus === undefined ? "fractions" : true);
  for (const [done, { file, matrices }] of shares.entries()) {
    let position = 0;
    const remarks = new Set<string | undefined>();
    const isOurs = (): boolean => position++ % matrices.count === matrices.index;
    try {
      for await (const found of matricesIn(
        file,
        { ...flags, exact },
        (part) => (done + part) / shares.length,
      )) {
        if (!isOurs()) continue;
        const { index, name } = found;
        const place = `${file}[${index}]${name === undefined ? "" : ` (${name})`}`;
        try {
          const stored = orThrow(found);
          const [n] = stored.shape;
          const { result, remark } = judged(stored, flags);
          if (result.relativeError >= 1) warn(place, UNKNOWN_SIGN);
          if (remark !== undefined && !remarks.has(remark)) warn(place, remark);
          remarks.add(remark);
          yield flags.json
            ? `${JSON.stringify({ file, index, name, n, ...result, modulus: flags.modulus?.toString() })}\n`
            : `${printable(place)}: ${describe(result, flags)}  n = ${n}\n`;
        } catch (error) {
          // A stack along the wrong axis fails alike in each of its slices.
          const advice =
            "error" in found ? undefined : adviceOn(found) && `${name} ${adviceOn(found)}`;
          if (advice === undefined || !remarks.has(advice)) report(error, place);
          remarks.add(advice);
          if (!flags.isAnswering || file !== STANDARD_INPUT) continue;
          const { code, message } = explain(error);
          yield `${JSON.stringify({ file, index, name, error: message, code })}\n`;
        }
      }
    } catch (error) {
      // Every shard of the group meets this failure. The one whose turn it is reports it.
      if (isOurs()) report(error, file);
    }
  }
}

/** The result, and for a zero that more likely comes from how the file was read than from the model, why. */
function judged(given: StoredMatrix, flags: Flags): { result: Result; remark?: string } {
  checkSquare(given);
  const shrunk = withoutEmptyRows(given, { ...sizeLimits(), exact: flags.exact });
  const stored = shrunk?.stored ?? given;
  let result: Result;
  try {
    result = compute(stored, flags);
  } catch (error) {
    throw shrunk ? renumbered(error, shrunk) : error;
  }
  if (result.logAbs !== Number.NEGATIVE_INFINITY) return { result };
  const [order] = given.shape;
  return { result, remark: whyZero(stored, order, order - (shrunk?.kept.length ?? order), flags) };
}

function compute(stored: StoredMatrix, flags: Flags): Result {
  if (flags.exact) {
    announceIfLong(stored, "the exact Pfaffian", LONG_EXACT_ORDER);
    return { ...exactResult(stored, flags, flags.modulus), relativeError: 0 };
  }
  const { sign, logAbs, relativeError } = estimated(stored, flags);
  const pfaffian = decimalText(sign, logAbs, relativeError);
  // JSON has no infinity, and its null would compare as less than 1.
  return { sign, logAbs, pfaffian, relativeError: Math.min(relativeError, Number.MAX_VALUE) };
}

function whyZero(
  stored: StoredMatrix,
  order: number,
  emptyRows: number,
  { triangle, exact }: Flags,
): string | undefined {
  const count = `(${emptyRows} of ${order}), so the Pfaffian is 0`;
  if (2 * emptyRows > order) return `most vertices have no edge ${count}`;
  if (order % 2 === 1) return "the order is odd, so the Pfaffian is 0";
  if (triangle !== undefined && !exact && stored.toSparse({ triangle }).edgeCount === 0)
    return `the ${triangle} triangle is empty; try --triangle ${triangle === "lower" ? "upper" : "lower"}`;
  return emptyRows > 0 ? `some vertices have no edge ${count}` : undefined;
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
