import { type Iteration, type LtltOptions, ltlt, Matrix } from "@ltlt/factor";

/** How far the work on an entry has come. */
export type Stage = "finished" | "panel" | "updated" | "untouched";

/** One picture: the input, or the state after an iteration. */
export interface Frame extends Omit<Iteration<"float64">, "invariant"> {
  readonly invariant?: Iteration["invariant"];
}

/** The rows above the diagonal, of a matrix that factors without pivoting too. */
const UPPER = [
  [2, -1, 4, 3, -2, 1, 5],
  [3, 1, -4, 2, 6, -1],
  [5, 2, -3, 1, 4],
  [-2, 6, 3, 1],
  [1, -5, 2],
  [4, -3],
  [2],
];
const ORDER = UPPER.length + 1;

function square(entry: (i: number, j: number) => number): Matrix<"float64"> {
  const indices = [...Array(ORDER).keys()];
  return Matrix.from(indices.map((i) => indices.map((j) => entry(i, j))));
}

const A = square((i, j) => (i === j ? 0 : i < j ? UPPER[i][j - i - 1] : -UPPER[j][i - j - 1]));

export const INPUT: Frame = {
  start: 0,
  end: 0,
  X: A,
  L: square((i, j) => +(i === j)),
  permutation: [...Array(ORDER).keys()],
};

export function framesOf(options: LtltOptions<"float64">): Frame[] {
  const frames = [INPUT];
  ltlt(A, { ...options, onIteration: (iteration) => frames.push(iteration) });
  return frames;
}

/** Whether a trailing entry was updated is read from its value, and not assumed from the invariant. */
export function stageInX(frame: Frame, i: number, j: number): Stage {
  const { start, end, X, permutation } = frame;
  const column = Math.min(i, j);
  if (column < start) return "finished";
  if (column < end || end === ORDER - 1) return "panel";
  const hasChanged = (k: number): boolean => X.get(i, k) !== A.get(permutation[i], permutation[k]);
  // The diagonal stays zero, so it goes with its row.
  const columns = i === j ? [...permutation.keys()].slice(end) : [j];
  return columns.some(hasChanged) ? "updated" : "untouched";
}

/** Eliminating column j of X gives column j + 1 of L. */
export function stageInL({ start, end }: Frame, i: number, j: number): Stage {
  if (i < j || j > end) return "untouched";
  return j > start ? "panel" : "finished";
}
