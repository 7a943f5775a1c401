import { open } from "node:fs/promises";
import { type Backend, backend } from "@ltlt/factor";
import {
  LtltError,
  type Matrix,
  type ReadOptions,
  type SkewOptions,
  type StoredMatrix,
} from "@ltlt/io";
import { adviceOn, type Found, orThrow, parseAnyFormat, readWith } from "@ltlt/io/internal";
import { at, printable, warn } from "./errors";
import { hdf5Head, readHdf5 } from "./hdf5/read";
import { asPath } from "./hdf5/variables";
import { availableMemory } from "./memory";
import { progress } from "./progress";
import { parseRequests } from "./requests";
import { withUnitWeights } from "./unweighted";

export const STANDARD_INPUT = "-";

/** The flags of every command that reads a matrix. */
export interface InputFlags
  extends SkewOptions,
    Pick<
      ReadOptions,
      "decimal" | "header" | "rowLabels" | "exact" | "transpose" | "edges" | "order"
    > {
  readonly member?: string;
  /** In place of the back end's limit, for input that need not be square. */
  readonly maxOrder?: number;
  /** Standard input comes from a program that waits for an answer to each part of it. */
  readonly isAnswering?: boolean;
  /** An edge list may lack its weights. */
  readonly isGraph?: boolean;
}

/** Memory for the matrix as read, a working copy, and a result. */
const COPIES = 3;
/** The library's tolerance for single precision, which the round-off in such a file needs. */
const SINGLE_TOLERANCE = 1e-4;
/** From this order on, the work on one matrix is long enough to be announced. */
const LONG_ORDER = 1500;

let limits: { maxOrder: Backend["maxOrder"]; maxBytes: number } | undefined;

let givenMemory: number | undefined;

/** Takes the place of the memory that is available. */
export function setMemory(bytes: number | undefined): void {
  givenMemory = bytes;
}

/** The readers' limits. Single-precision files are widened, so they share those of doubles. */
export function sizeLimits(): NonNullable<typeof limits> {
  if (limits !== undefined) return limits;
  const { float64, complex128 } = backend().maxOrder;
  limits = {
    maxOrder: { float64, float32: float64, complex128, complex64: complex128 },
    maxBytes: Math.max(1, Math.floor((givenMemory ?? availableMemory()) / COPIES)),
  };
  return limits;
}

/**
 * The matrices of a file, and the failures of those that cannot be read. `overall` turns the part of the
 * file that is read into that of the whole job.
 */
export async function* matricesIn(
  file: string,
  flags: InputFlags,
  overall: (fraction: number) => number = (fraction) => fraction,
): AsyncGenerator<Found> {
  const { member } = flags;
  const isWanted = (name: string | undefined): boolean =>
    member === undefined ||
    name === member ||
    (member.startsWith("/") && name !== undefined && asPath(name) === asPath(member));
  const options: ReadOptions = {
    ...readOptions(flags),
    onWarning: (message, name) => (name === undefined || isWanted(name)) && warn(file, message),
  };
  const isAnswering = flags.isAnswering && file === STANDARD_INPUT && !flags.edges;
  const head = file === STANDARD_INPUT ? undefined : await hdf5Head(file);
  const chunks = chunksOf(file, overall);
  const matrices =
    head === undefined
      ? readWith(
          isAnswering ? parseRequests : parseAnyFormat,
          flags.isGraph ? withUnitWeights(chunks) : chunks,
          options,
        )
      : readHdf5(file, head, options, member);
  let lack: LtltError | undefined = new LtltError(
    "BAD_FILE",
    `the file has no matrix named "${member}"`,
  );
  for await (const found of matrices) {
    const isNamelessFailure = "error" in found && found.name === undefined;
    if (isWanted(found.name) || (isNamelessFailure && isAnswering)) {
      lack = undefined;
      yield found;
    } else if (isNamelessFailure && lack) lack = found.error;
  }
  if (lack) throw lack;
}

function readOptions(flags: InputFlags): ReadOptions {
  const { decimal, header, rowLabels, exact, transpose, triangle, edges, order, maxOrder } = flags;
  if (order !== undefined && !edges) throw new LtltError("BAD_OPTION", "--order needs --edges");
  const limits = sizeLimits();
  const isSquare = maxOrder === undefined;
  return {
    ...{ decimal, rowLabels, exact, transpose, triangle, edges, order, isSquare },
    header: isSquare ? header : (header ?? false),
    maxOrder: maxOrder ?? limits.maxOrder,
    maxBytes: limits.maxBytes,
  } as ReadOptions;
}

export function onlyMatrixIn(file: string, flags: InputFlags): Promise<StoredMatrix> {
  return at(file, async () => {
    const found: StoredMatrix[] = [];
    for await (const next of matricesIn(file, flags)) {
      const stored = orThrow(next);
      if (found.push(stored) === 1) continue;
      if (adviceOn(stored)) checkSquare(stored);
      const hint = stored.name === found[0].name ? "" : "; choose it with --member";
      throw new LtltError("SHAPE", `expected one matrix, but the file holds more${hint}`);
    }
    return found[0];
  });
}

async function* chunksOf(
  file: string,
  overall: (fraction: number) => number,
): AsyncGenerator<Uint8Array> {
  const handle = file === STANDARD_INPUT ? undefined : await open(file);
  const size = (await handle?.stat())?.size;
  let read = 0;
  for await (const chunk of handle?.createReadStream() ?? process.stdin) {
    read += chunk.length;
    const label = `${printable(file)}: ${Math.round(read / 2 ** 20)} MiB read`;
    progress.update(label, size ? overall(read / size) : undefined);
    yield chunk;
  }
}

export function checkSquare(stored: StoredMatrix): void {
  const [[rows, columns], advice] = [stored.shape, adviceOn(stored)];
  if (rows === columns) return;
  const problem = `expected a square matrix, got ${rows} rows and ${columns} columns`;
  throw new LtltError("SHAPE", advice === undefined ? problem : `${problem}; ${advice}`);
}

export function announceIfLong(stored: StoredMatrix, work: string, longOrder = LONG_ORDER): void {
  const [order] = stored.shape;
  if (order >= longOrder) progress.announce(`computing ${work} of order ${order}…`);
}

export function skewOptions(
  stored: StoredMatrix,
  { triangle, tolerance }: InputFlags,
): SkewOptions {
  const isSingle = stored.dtype === "float32" || stored.dtype === "complex64";
  return { triangle, tolerance: tolerance ?? (isSingle ? SINGLE_TOLERANCE : undefined) };
}

/** Widening is exact, and the result then has all the digits that the file allows. */
export function inDoublePrecision(A: Matrix, isComplex = false): Matrix {
  const dtype = isComplex || A.dtype.startsWith("complex") ? "complex128" : "float64";
  return A.dtype === dtype ? A : A.copy(dtype);
}
