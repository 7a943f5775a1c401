import { checkDense, checkGoal, type EstimateOption, GOAL_NAMES } from "@ltlt/factor/internal";
import {
  LtltError,
  Matrix,
  type MatrixInput,
  type StridedInput,
  type Triangle,
} from "@ltlt/matrix";
import {
  allocateStorage,
  checkSkewOptions,
  isIndex,
  isList,
  show,
  skewOptionNames,
  TRAITS,
} from "@ltlt/matrix/internal";
import { type BatchOptions, type LogPfaffianBatch, logPfaffianBatch, pfaffianBatch } from "./batch";

type Lists = readonly ArrayLike<number>[];

/** Minors of one order are gathered into batches of about this many elements. */
const BATCH_ELEMENTS = 2 ** 17;

/**
 * Pf(A[list, list]) for each list of indices, complex ones interleaved. The order within a list sets
 * the sign; a list of odd length, or with an index twice, gives 0.
 */
export function pfaffianMinors(
  A: MatrixInput,
  lists: Lists,
  options: BatchOptions = {},
): Float64Array {
  return minors(A, lists, options, false, (batch, own) => ({ values: pfaffianBatch(batch, own) }))
    .values;
}

/** As `pfaffianMinors`, with each Pfaffian as a sign, a logarithm and a bound on its relative error. */
export function logPfaffianMinors(
  A: MatrixInput,
  lists: Lists,
  options: BatchOptions & { readonly estimate: true },
): LogPfaffianBatch & { relativeError: Float64Array };
/** As `pfaffianMinors`, with each Pfaffian as a sign and a logarithm. */
export function logPfaffianMinors(
  A: MatrixInput,
  lists: Lists,
  options?: BatchOptions & EstimateOption,
): LogPfaffianBatch;
export function logPfaffianMinors(
  A: MatrixInput,
  lists: Lists,
  options: BatchOptions & EstimateOption = {},
): LogPfaffianBatch {
  return minors(A, lists, options, true, logPfaffianBatch);
}

/** Runs `compute` on batches of minors, and sorts each of its arrays into the order of the lists. */
function minors<Key extends string>(
  input: MatrixInput,
  lists: Lists,
  options: BatchOptions & EstimateOption,
  isLog: boolean,
  compute: (
    batch: StridedInput,
    options: BatchOptions & EstimateOption,
  ) => Record<Key, Float64Array>,
): Record<Key, Float64Array> {
  checkSkewOptions(options, skewOptionNames(...GOAL_NAMES));
  checkGoal(options, isLog);
  const A = Matrix.from(input);
  checkDense(A, options);
  const groups = groupedByLength(lists, A.rows);
  const own = { ...options, triangle: "lower" } as const;
  // The empty minor shows which arrays there are, and how many numbers each has for a list.
  const results = compute(gathered(A, [[]], undefined), own);
  const keys = Object.keys(results) as Key[];
  const widths = keys.map((key) => results[key].length);
  for (const [k, key] of keys.entries()) results[key] = new Float64Array(widths[k] * lists.length);

  for (const [length, members] of groups) {
    const perBatch = Math.ceil(BATCH_ELEMENTS / (length * length + 1));
    for (let first = 0; first < members.length; first += perBatch) {
      const some = members.slice(first, first + perBatch);
      const found = compute(
        gathered(
          A,
          some.map((index) => lists[index]),
          options.triangle,
        ),
        own,
      );
      for (const [k, key] of keys.entries()) {
        const [from, to, width] = [found[key], results[key], widths[k]];
        for (let at = 0; at < from.length; at++)
          to[some[at >> (width - 1)] * width + (at & (width - 1))] = from[at];
      }
    }
  }
  return results;
}

function groupedByLength(lists: Lists, order: number): Map<number, number[]> {
  if (!Array.isArray(lists))
    throw new LtltError("SHAPE", `expected an array of lists of indices, got ${show(lists)}`);
  const groups = new Map<number, number[]>();
  for (let index = 0; index < lists.length; index++) {
    const list = lists[index];
    if (!isList(list))
      throw new LtltError("SHAPE", `expected list ${index} to be an array, got ${show(list)}`, {
        index,
      });
    for (let k = 0; k < list.length; k++) {
      if (isIndex(list[k] as number, order)) continue;
      const message = `expected indices from 0 to ${order - 1} in list ${index}, got ${show(list[k])}`;
      throw new LtltError("SHAPE", message, { index });
    }
    if (!groups.get(list.length)?.push(index)) groups.set(list.length, [index]);
  }
  return groups;
}

/** The strict lower triangles of minors of one order. */
function gathered(A: Matrix, lists: Lists, triangle: Triangle | undefined): StridedInput {
  const [n, { dtype, offset }] = [lists[0].length, A];
  const { parts } = TRAITS[dtype];
  const [down, across] = triangle === "upper" ? A.stride.toReversed() : A.stride;
  const data = allocateStorage(dtype, lists.length * n * n);
  for (let member = 0; member < lists.length; member++) {
    const list = lists[member];
    for (let a = 1; a < n; a++) {
      for (let b = 0; b < a; b++) {
        const i = list[a];
        const j = list[b];
        const from = (offset + Math.max(i, j) * down + Math.min(i, j) * across) * parts;
        const sign = triangle === "upper" ? Math.sign(j - i) : Math.sign(i - j);
        for (let part = 0; part < parts && i !== j; part++) {
          data[((member * n + a) * n + b) * parts + part] = sign * A.data[from + part];
        }
      }
    }
  }
  return { data, shape: [lists.length, n, n], dtype };
}
