// Passes over a square, or some of its columns, with contiguous columns, inside `withScratch`.
import { re } from "@ltlt/matrix/internal";
import * as kernel from "../../generated/kernels";
import { type Block, transfer } from "../block";
import { engine } from "../engine/current";
import { scratch } from "../engine/scratch";
import { passWork } from "./copy";
import { inStrips, MOST_STRIPS } from "./strips";

/** The kernels take columns in groups of this many. */
const GROUP = 4;
/** What swapping two entries is worth in flops. */
const SWAP_WORK = 100;

/** The largest of the figures that `visit` reports for the strips of A's columns. */
function largestReport(
  A: Block,
  work: number,
  visit: (first: number, count: number, report: Block) => void,
): number {
  if (A.isEmpty) return 0;
  const reports = scratch(A.dtype, MOST_STRIPS);
  let strips = 0;
  inStrips(A.columns, GROUP, work, (first, count, strip) => {
    visit(first, count, reports.part(strip, 0, 1, 1));
    strips = Math.max(strips, strip + 1);
  });
  let largest = 0;
  for (let s = 0; s < strips; s++) largest = Math.max(largest, re(reports.get(s)));
  return largest;
}

/** B[i, j] := sign·A[places[i], places[j]], with no negative zero; A becomes sign·A. Returns whether it is finite. */
export function permuteSquare(A: Block, places: Block, B: Block, sign: number): boolean {
  const target = engine().reaches(B.store) ? B : scratch(B.dtype, B.rows, B.columns);
  const failures = largestReport(A, 2 * passWork(A), (first, count, report) =>
    kernel.permuteColumns(A, places, target.part(0, first, B.rows, count), report, first, sign),
  );
  if (target !== B) transfer(target, B);
  return failures === 0;
}

/** The largest Euclidean length of a column of a finite A. */
export function longestColumn(A: Block): number {
  return largestReport(A, passWork(A), (first, count, report) =>
    kernel.longestColumn(A.part(0, first, A.rows, count), report),
  );
}

/** Swaps rows `swaps[2k]` and `swaps[2k + 1]` of A, for k = 0, 1, … */
export function exchangeRows(A: Block, swaps: readonly number[]): void {
  const list = scratch(A.dtype, 2, swaps.length / 2);
  for (const [k, row] of swaps.entries()) list.set(k & 1, k >> 1, row);
  inStrips(A.columns, GROUP, SWAP_WORK * A.columns * list.columns, (first, count) =>
    kernel.exchangeRows(A.part(0, first, A.rows, count), list),
  );
}
