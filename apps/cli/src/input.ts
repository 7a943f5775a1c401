import { open } from "node:fs/promises";
import { freemem } from "node:os";
import { type Backend, backend } from "@ltlt/factor";
import {
  LtltError,
  type Matrix,
  type ReadOptions,
  readMatrices,
  type SkewOptions,
  type StoredMatrix,
} from "@ltlt/io";
import { adviceOn } from "@ltlt/io/internal";
import { at, printable } from "./errors";
import { hdf5Head, readHdf5 } from "./hdf5/read";
import { progress } from "./progress";

export const STANDARD_INPUT = "-";

/** The flags of every command that reads a matrix. */
export interface InputFlags
  extends SkewOptions,
    Pick<ReadOptions, "decimal" | "header" | "rowLabels" | "exact" | "transpose" | "edges"> {
  readonly member?: string;
  /** In place of the back end's limit, for input that need not be square. */
  readonly maxOrder?: number;
}

/** Memory for the matrix as read, a working copy, and a result. */
const COPIES = 3;
/** The library's tolerance for single precision, which the round-off in such a file needs. */
const SINGLE_TOLERANCE = 1e-4;
/** From this order on, the work on one matrix is long enough to be announced. */
const LONG_ORDER = 1500;

let limits: { maxOrder: Backend["maxOrder"]; maxBytes: number } | undefined;

/** The readers' limits. Single-precision files are widened, so they share those of doubles. */
export function sizeLimits(): NonNullable<typeof limits> {
  if (limits !== undefined) return limits;
  const { float64, complex128 } = backend().maxOrder;
  const memory = Math.min(freemem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  limits = {
    maxOrder: { float64, float32: float64, complex128, complex64: complex128 },
    maxBytes: Math.floor(memory / COPIES),
  };
  return limits;
}

/** The matrices of a file. `overall` turns the part of it that is read into that of the whole job. */
export async function* matricesIn(
  file: string,
  flags: InputFlags,
  overall: (fraction: number) => number = (fraction) => fraction,
): AsyncGenerator<StoredMatrix> {
  const { decimal, header, rowLabels, exact, transpose, triangle, edges, member } = flags;
  const limits = sizeLimits();
  const options = {
    ...limits,
    maxOrder: flags.maxOrder ?? limits.maxOrder,
    decimal,
    header,
    rowLabels,
    exact,
    transpose,
    triangle,
    edges,
  };
  let isFound = false;
  const head = file === STANDARD_INPUT ? undefined : await hdf5Head(file);
  const matrices =
    head === undefined
      ? readMatrices(chunksOf(file, overall), options)
      : readHdf5(file, head, options, member);
  for await (const stored of matrices) {
    if (member !== undefined && stored.name !== member) continue;
    isFound = true;
    yield stored;
  }
  if (!isFound) throw new LtltError("BAD_FILE", `the file has no matrix named "${member}"`);
}

export function onlyMatrixIn(file: string, flags: InputFlags): Promise<StoredMatrix> {
  return at(file, async () => {
    const found: StoredMatrix[] = [];
    for await (const stored of matricesIn(file, flags)) {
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
