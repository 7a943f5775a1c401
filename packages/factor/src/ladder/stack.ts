import { Block, passes, repeatable, withScratch } from "@ltlt/kernels/internal";
import type { Matrix, SkewOptions, Storage } from "@ltlt/matrix";
import { skewTolerance, TRAITS } from "@ltlt/matrix/internal";
import { eliminateAlone, eliminateStack, type Stack } from "../pairs/small";
import {
  type Attempt,
  type Estimated,
  EXACT_ZERO,
  FAILED,
  hasOrdinaryScale,
  PlainReader,
  readRecord,
} from "../scaling/estimate";
import { glance, placesIn } from "../scaling/inspect";
import { climb, goodCondition, suffices } from "./climb";
import { DenseProblem } from "./dense-problem";
import { type Goal, samplesFor } from "./problem";

/** Up to this order, the lines of a triangle are too short for a loop over each. */
const LISTED_ORDER = 32;

/** Calls `take` for each member of a stack of small matrices, with nothing for one that fails the checks. It must not keep a result. */
export function stackPfaffians(
  stack: Stack,
  options: SkewOptions & Goal,
  take: (index: number, result: Estimated | undefined) => void,
): void {
  const reader = readerFor(stack.first, options);
  const entries = memberOf(stack, 0, options);
  let places: Int32Array | undefined;
  /** Where the ladder would stop at once, or at its first look at the entries. */
  const quickResult = (
    plain: PlainReader,
    data: Storage,
    at: number,
    step: number,
    index: number,
  ): Estimated | undefined => {
    if (isPlainAt(plain, data, at, step)) return plain.found;
    if (data[at + step] !== 0) return undefined;
    if (entries.rows <= LISTED_ORDER && stack.first.data.length < 2 ** 31)
      places ??= placesIn(entries);
    const finding = glance(entries, entries.offset + index * stack.step, data[at], places);
    if (finding === "singular") return EXACT_ZERO;
    if (finding !== "flat") return undefined;
    return plain.isInRange || plain.hasZeroPivot(data, at + 2 * step, step, data[at])
      ? plain.found
      : undefined;
  };
  const takeRound = (start: number, reports: Block): void => {
    const { parts } = TRAITS[reports.dtype];
    const { store, columns } = reports;
    const [step, across] = [reports.rowStride * parts, reports.columnStride * parts];
    for (let k = 0, at = reports.offset * parts; k < columns; k++, at += across) {
      const found = reader && quickResult(reader, store.data, at, step, start + k);
      take(start + k, found ?? judge(stack, start + k, reports, k, options));
    }
  };
  repeatable(() => eliminateStack(stack, options, samplesFor(options), takeRound));
}

let loneReader: PlainReader | undefined;

/** The same for one small matrix. */
export function smallPfaffian(A: Matrix, options: SkewOptions & Goal): Estimated | undefined {
  return withScratch(() => {
    const reports = eliminateAlone(A, options, samplesFor(options));
    const { parts } = TRAITS[A.dtype];
    if (loneReader?.order !== A.rows || loneReader.dtype !== A.dtype) loneReader = readerFor(A, {});
    const reader = samplesFor(options) === 1 ? loneReader : undefined;
    const isPlain =
      reader !== undefined && isPlainAt(reader, reports.store.data, reports.offset * parts, parts);
    if (isPlain) return { value: reader.found.value.copy(), error: reader.found.error };
    return judge({ first: A, count: 1, step: 0 }, 0, reports, 0, options);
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
  stack: Stack,
  index: number,
  largest: number,
  attempt: Attempt,
  options: SkewOptions & Goal,
): Estimated {
  const sign = options.triangle === "upper" ? -1 : 1;
  const problem = new DenseProblem(memberOf(stack, index, options), sign, largest, "parlett-reid");
  return withScratch(() => climb(problem, attempt, options));
}

/** With the triangle that is read as its lower one. */
function memberOf({ first, step }: Stack, index: number, { triangle }: SkewOptions): Block {
  const { dtype, data, offset, rows: n, stride } = first;
  const member = new Block({ dtype, data }, offset + index * step, n, n, stride[0], stride[1]);
  return triangle === "upper" ? member.transposed() : member;
}
