// The steps that the algorithms are made of. Only X's strict lower triangle is stored.
import * as kernels from "@ltlt/kernels/internal";
import { LtltError } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import { type Range, range, through } from "./ranges";
import type { Workspace } from "./workspace";

/** Column 0 of L is e₀, which adds nothing to any update. */
const FIRST_STORED = 1;

/**
 * Computes the Gauss transform of column j. With pivoting, index j + 1 is first swapped with that
 * of the column's largest entry. Then τ[j] = X[j+1, j] and L[j+2:, j+1] = X[j+2:, j] / τ[j].
 */
export function eliminate(f: Workspace, j: number): void {
  const row = kernels.eliminate(f.X, f.tau, j, f.live, +f.isPivoting);
  if (row < 0) throw failure(f, j, row);
  f.swaps[j + 1] = row;
}

/** Applies column k of L: X[k+1:, k+1:] += l·xᵀ − x·lᵀ, in the columns before `end`. */
export function rank2(
  f: Workspace,
  k: number,
  end: number = f.order,
  l: kernels.Block = f.L.column(k),
): void {
  const [rows, columns] = [f.from(k + 1), range(k + 1, end)];
  const x = f.X.column(k);
  kernels.ger2(
    1,
    [l.column(0, rows), x.column(0, columns)],
    -1,
    [x.column(0, rows), l.column(0, columns)],
    f.X.view(rows, columns),
    kernels.STRICTLY_LOWER,
  );
}

/** Brings column j up to date with L's columns s..j: X[j+1:, j] −= L[j+1:, s..j]·T·L[j, s..j]ᵀ. */
export function updateColumn(f: Workspace, s: number, j: number): void {
  const first = Math.max(s, FIRST_STORED);
  if (first < j) kernels.leftColumn(f.X, f.tau, f.spare, first, j);
}

/** `updateColumn` and `eliminate` for each column of a panel, in one call of a kernel. */
export function updateAndEliminate(f: Workspace, { start, end }: Range, s: number): void {
  if (start === end) return;
  const { spare, swaps } = f;
  const outcome = kernels.leftPanel(
    f.X,
    f.tau,
    spare,
    Math.max(s, FIRST_STORED),
    range(start, end),
    f.live,
    f.isPivoting,
  );
  const { data } = spare.store;
  const { parts } = TRAITS[spare.dtype];
  const top = spare.position(0, 1) * parts;
  if (outcome < 0) throw failure(f, data[top], outcome);
  for (let j = start + 1; j <= end; j++) swaps[j] = data[top + j * parts] | 0;
}

/** Applies L's columns s..e to the trailing matrix: X[e:, e:] −= B·T·Bᵀ, with B = L[e:, s..e]. */
export function sandwich(f: Workspace, s: number, e: number): void {
  const [trailing, known] = [f.from(e), storedColumns(s, e)];
  kernels.sandwichGemmt(-1, f.L.view(trailing, known), f.T(known), 1, f.X.view(trailing, trailing));
}

/** Gives a right-looking panel its invariant 1, by applying a pending first column of L to it. */
export function applyPending(f: Workspace, panel: Range, pending: number): void {
  if (pending === panel.start && pending > 0) rank2(f, pending, panel.end);
}

/** L's columns first..last, as far as they matter. */
export function storedColumns(first: number, last: number): Range {
  return through(Math.max(first, FIRST_STORED), last);
}

function failure(f: Workspace, column: number, outcome: number): LtltError {
  if (f.isPivoting) {
    const message = `the factors overflow ${f.X.dtype} at column ${column}; scale the matrix down`;
    return new LtltError("NOT_FINITE", message, { column });
  }
  const cause =
    outcome === kernels.OUTCOME.BREAKDOWN
      ? "its pivot is zero, or too small to divide the entries below it"
      : "its entries have overflowed";
  const message = `the unpivoted factorization breaks down at column ${column}: ${cause}; use pivot: true`;
  return new LtltError("BREAKDOWN", message, { column });
}
