import { Block, passes, repeatable, withScratch } from "@ltlt/kernels/internal";
import type { Matrix, SkewOptions, Storage } from "@ltlt/matrix";
import { skewTolerance, TRAITS } from "@ltlt/matrix/internal";
import { eliminateAlone, eliminateStack, type Stack } from "../pairs/small";
import {
  type Attempt,
  type Estimated,
  FAILED,
  hasOrdinaryScale,
  PlainReader,
  readRecord,
} from "../scaling/estimate";
import { climb, goodCondition, suffices } from "./climb";
import { DenseProblem } from "./dense-problem";
import { type Goal, samplesFor } from "./problem";

/** Calls `take` for each member of a stack of small matrices, with nothing for one that fails the checks. It must not keep a result. */
export function stackPfaffians(
  stack: Stack,
  options: SkewOptions & Goal,
  take: (index: number, result: Estimated | undefined) => void,
): void {
  const reader = readerFor(stack.first, options);
  const takeRound = (start: number, reports: Block): void => {
    const { parts } = TRAITS[reports.dtype];
    const { store, columns } = reports;
    const [step, across] = [reports.rowStride * parts, reports.columnStride * parts];
    for (let k = 0, at = reports.offset * parts; k < columns; k++, at += across) {
      const isPlain = reader !== undefined && isPlainAt(reader, store.data, at, step);
      take(start + k, isPlain ? reader.found : judge(stack, start + k, reports, k, options));
    }
  };
  repeatable(() => eliminateStack(stack, options, samplesFor(options), takeRound));
}

/** The same for one small matrix. */
export function smallPfaffian(A: Matrix, options: SkewOptions & Goal): Estimated | undefined {
  return withScratch(() => {
    const reports = eliminateAlone(A, options, samplesFor(options));
    const { parts } = TRAITS[A.dtype];
    const reader = readerFor(A, options);
    const isPlain =
      reader !== undefined && isPlainAt(reader, reports.store.data, reports.offset * parts, parts);
    return isPlain ? reader.found : judge({ first: A, count: 1, step: 0 }, 0, reports, 0, options);
  });
}

function readerFor({ dtype, rows }: Matrix, goal: Goal): PlainReader | undefined {
  return samplesFor(goal) === 1
    ? new PlainReader(dtype, rows, goodCondition(TRAITS[dtype].epsilon))
    : undefined;
}

/** A report starts with the largest entry and the mismatch between the triangles. */
function isPlainAt(reader: PlainReader, data: Storage, at: number, step: number): boolean {
  return data[at + step] <= 0 && reader.read(data, at + 2 * step, step, data[at]);
}

function judge(
  stack: Stack,
  index: number,
  reports: Block,
  column: number,
  options: SkewOptions & Goal,
): Estimated | undefined {
  const { dtype, rows: n } = stack.first;
  const { parts } = TRAITS[dtype];
  const { data } = reports.store;
  const largest = data[reports.position(0, column) * parts];
  const mismatch = data[reports.position(1, column) * parts];
  if (mismatch !== 0 && !passes(largest, mismatch, skewTolerance(dtype, options))) return undefined;
  const first = hasOrdinaryScale(dtype, largest)
    ? readRecord(reports, reports.position(2, column), n, samplesFor(options), largest)
    : FAILED;
  return suffices(first, options) ? first : climbFrom(stack, index, largest, first, options);
}

function climbFrom(
  { first, step }: Stack,
  index: number,
  largest: number,
  attempt: Attempt,
  options: SkewOptions & Goal,
): Estimated {
  const { dtype, data, rows: n, stride } = first;
  const member = new Block(
    { dtype, data },
    first.offset + index * step,
    n,
    n,
    stride[0],
    stride[1],
  );
  const isUpper = options.triangle === "upper";
  const problem = new DenseProblem(
    isUpper ? member.transposed() : member,
    isUpper ? -1 : 1,
    largest,
    "parlett-reid",
  );
  return withScratch(() => climb(problem, attempt, options));
}
