import { LtltError } from "@ltlt/matrix";
import { located } from "./errors";
import type { ByteReader, WAIT, Waiting } from "./stream/byte-reader";
import type { Values } from "./values";

export type Symmetry = "general" | "symmetric" | "skew-symmetric" | "hermitian";

/** The position of each value of a sparse matrix. Values at one position add up. */
export interface Coordinates {
  readonly rows: ArrayLike<number>;
  readonly columns: ArrayLike<number>;
}

/** Where the values belong. The triangles are listed column by column. */
export type Arrangement = "row-major" | "column-major" | "lower" | "strict-lower" | Coordinates;

/** One matrix, as a parser found it. */
export interface Content {
  readonly name?: string;
  readonly shape: readonly [rows: number, columns: number];
  readonly values: Values;
  readonly arrangement: Arrangement;
  /** How each value off the diagonal is mirrored. Default: not at all. */
  readonly symmetry?: Symmetry;
  /** What would make it square, if it is not, and the parser can tell. */
  readonly advice?: string;
}

/** An array that cannot be read, in a file whose others may be. */
export interface Failure {
  readonly name?: string;
  readonly error: LtltError;
}

export type Step = Content | Failure | typeof WAIT;

/** A parser: it yields each matrix once that is complete. */
export type Parsing<Result = void> = Generator<Step, Result, void>;

export function failureOf(name: string | undefined, error: unknown): Failure {
  if (error instanceof LtltError) return { name, error };
  throw error;
}

/** Puts the place that the reading has come to before each failure that names none of its own. */
export function* locating(place: () => string, steps: Parsing): Parsing {
  const at = (error: unknown): unknown =>
    /^line \d/.test((error as Error).message) ? error : located(place(), error);
  try {
    for (const step of steps)
      yield typeof step === "object" && "error" in step
        ? failureOf(step.name, at(step.error))
        : step;
  } catch (error) {
    throw at(error);
  }
}

/** Passes over the rest of a part that has failed. False if the same damage hides where it ends. */
export function* recovers(part: ByteReader): Waiting<boolean> {
  try {
    yield* part.skipToEnd();
    return true;
  } catch (error) {
    if (error instanceof LtltError) return false;
    throw error;
  }
}

/** Value number `at` belongs at (i, j), with its two parts multiplied by these signs. */
type Visitor = (i: number, j: number, at: number, reSign: number, imSign: number) => void;

const MIRROR_SIGNS = { symmetric: [1, 1], "skew-symmetric": [-1, -1], hermitian: [1, -1] };

/** Visits every stored entry, and its mirror image. */
export function forEachEntry(content: Content, visit: Visitor): void {
  const { symmetry = "general" } = content;
  const mirror = symmetry === "general" ? undefined : MIRROR_SIGNS[symmetry];
  forEachPosition(content, (i, j, at) => {
    visit(i, j, at, 1, 1);
    if (mirror !== undefined && i !== j) visit(j, i, at, mirror[0], mirror[1]);
  });
}

/** Visits the position of every stored value. */
export function forEachPosition(
  { shape: [rows, columns], arrangement }: Content,
  visit: (i: number, j: number, at: number) => void,
): void {
  if (typeof arrangement === "object") {
    for (let at = 0; at < arrangement.rows.length; at++) {
      visit(arrangement.rows[at], arrangement.columns[at], at);
    }
    return;
  }
  for (let j = 0, at = 0; j < columns && rows > 0; j++) {
    const first = arrangement === "lower" ? j : arrangement === "strict-lower" ? j + 1 : 0;
    for (let i = first; i < rows; i++)
      visit(i, j, arrangement === "row-major" ? i * columns + j : at++);
  }
}

export function transposed(content: Content): Content {
  const { arrangement } = content;
  const shape = [content.shape[1], content.shape[0]] as const;
  if (arrangement === "row-major") return { ...content, shape, arrangement: "column-major" };
  if (arrangement === "column-major") return { ...content, shape, arrangement: "row-major" };
  const [rows, columns]: number[][] = [[], []];
  forEachPosition(content, (i, j) => {
    rows.push(j);
    columns.push(i);
  });
  return { ...content, shape, arrangement: { rows, columns } };
}
