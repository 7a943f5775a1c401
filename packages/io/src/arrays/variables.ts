// Files that hold a whole workspace: those of MATLAB and Octave, and HDF5.
import { type Content, type Failure, failureOf, type Parsing } from "../content";
import { checkDense, type ReadOptions } from "../options";
import { WAIT } from "../stream/byte-reader";
import { sliceValues, type Values } from "../values";

/** An array that is read only if it is wanted. */
export interface Variable {
  readonly name: string | undefined;
  /** Of each of its matrices. */
  readonly shape: readonly [rows: number, columns: number];
  matrices(): Iterable<Content | Failure>;
}

export type Variables<Result = void> = Generator<Variable | Failure | typeof WAIT, Result, void>;

/** Scalars and vectors are taken to be parameters. Vectors count only if there is no matrix. */
export function* withoutParameters(variables: Variables): Parsing {
  let vectors: Variable[] | undefined = [];
  for (const variable of variables) {
    if (variable === WAIT || "error" in variable) yield variable;
    else if (Math.min(...variable.shape) > 1) {
      vectors = undefined;
      yield* matricesOf(variable);
    } else if (variable.shape[0] * variable.shape[1] > 1) vectors?.push(variable);
  }
  for (const vector of vectors ?? []) yield* matricesOf(vector);
}

function* matricesOf({ name, matrices }: Variable): Parsing {
  try {
    yield* matrices();
  } catch (error) {
    yield failureOf(name, error);
  }
}

/** Tells of an array that is not read, if it has the shape of a matrix or of a stack. */
export function noteSkipped(
  name: string | undefined,
  extents: readonly number[],
  holds: string,
  options: ReadOptions,
): void {
  if (extents.filter((extent) => extent > 1).length < 2) return;
  options.onWarning?.(`${JSON.stringify(name)} is skipped, as it holds ${holds}`, name);
}

/** As MATLAB has it: the first two axes are a matrix, by columns, and any after them a stack. */
export function columnMajorVariable(
  name: string | undefined,
  [rows, columns, ...stack]: readonly number[],
  read: () => Values,
  options: ReadOptions,
): Variable {
  const shape = [rows, columns] as const;
  const advice =
    stack.length === 1 && columns === stack[0]
      ? `the array of shape (${rows}, ${columns}, ${columns}) seems to be a stack along its first axis; save permute(A, [2 3 1])`
      : undefined;
  function* matrices(): Generator<Content> {
    const all = read();
    checkDense(options, rows, columns, all.dtype);
    for (let member = 0; member < productOf(stack); member++) {
      const values = sliceValues(all, member * rows * columns, (member + 1) * rows * columns);
      yield { name, shape, arrangement: "column-major", values, advice };
    }
  }
  return { name, shape, matrices };
}

export function productOf(extents: readonly number[]): number {
  return extents.reduce((product, extent) => product * extent, 1);
}
