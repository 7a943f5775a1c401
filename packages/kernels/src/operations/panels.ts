// The pivoted panels of the dense eliminations. Threads share the rows of a tall one, and meet after each column.
import { abs, re, TRAITS } from "@ltlt/matrix/internal";
import * as kernel from "../../generated/kernels";
import type { Block, Range } from "../block";
import { roundUp } from "../engine/engine";
import { scratch, withScratch } from "../engine/scratch";
import { OFFER } from "../offer";
import { OUTCOME } from "../outcome";
import { inRounds, threadsFor } from "../threads/parallel";

// Heights, in rows of float64. A shorter panel gains less from a second core than it loses in meetings,
// and in fetching its columns from the core that updated them.
const SHARED_FROM = { pairs: 1600, left: 800 };
const LEAST_HEIGHT = 256;

/**
 * Task t of T begins (t/T) to this power of the way down. Low rows cost more, as their columns come from another
 * core. But in a left panel each task swaps its own rows, which is slow above the pivot's.
 */
const SPACING = { pairs: 0.85, left: 1.15 };

/** About what a panel is worth in flops. */
function workOf({ dtype }: Block, rows: number, columns: number): number {
  return 8 * TRAITS[dtype].parts ** 2 * rows * columns * (columns + 32);
}

/** How many tasks should share these rows of a panel. */
function tasksFor(X: Block, rows: number, columns: number, from: number): number {
  const height = (rows * TRAITS[X.dtype].bytes) / 8;
  if (height < from) return 1;
  return Math.min(Math.floor(height / LEAST_HEIGHT), threadsFor(workOf(X, rows, columns)));
}

/** Where the tasks' rows begin, and the last one's end. The cuts lie between cache lines. */
function cutsOf(X: Block, start: number, tasks: number, power: number): number[] {
  const perLine = 64 / TRAITS[X.dtype].bytes;
  const cuts = [start];
  for (let task = 1; task < tasks; task++) {
    const cut = start + (X.rows - start) * (task / tasks) ** power;
    cuts.push(Math.min(X.rows, roundUp(X.offset + cut, 2 * perLine) - X.offset));
  }
  cuts.push(X.rows);
  return cuts;
}

/** The kernel `pairPanel`. Returns whether it has stopped. */
export function pairPanel(
  X: Block,
  factors: Block,
  border: Block,
  figures: Block,
  largest: number,
): boolean {
  const count = 2 * factors.rows;
  // Task 0 must have the rows of all the pairs, and the next.
  const tasks = Math.min(
    tasksFor(X, X.rows, count, SHARED_FROM.pairs),
    Math.floor(X.rows / (count + 2)),
  );
  if (tasks < 2) return kernel.pairPanel(X, factors, border, figures, largest) === 1;
  return withScratch(() => {
    const mail = scratch(X.dtype, 2 * (count + border.columns) + OFFER.ENTRIES, tasks + 2);
    const cuts = cutsOf(X, 0, tasks, SPACING.pairs);
    inRounds(count + 1, tasks, workOf(X, X.rows, count), (task, round) => {
      kernel.pairPanelRound(
        X,
        factors,
        border,
        figures,
        mail,
        round - 1,
        largest,
        task,
        cuts[task],
        cuts[task + 1],
      );
    });
    let growth = 0;
    for (let task = 0; task < tasks; task++)
      growth = Math.max(growth, re(mail.get(OFFER.GROWTH, task + 1)));
    figures.set(0, 0, growth);
    return !(abs(factors.get(factors.rows - 1)) > 0);
  });
}

/** The kernel `leftPanel`. */
export function leftPanel(
  X: Block,
  tau: Block,
  work: Block,
  s: number,
  { start, end }: Range,
  live: number,
  pivots: boolean,
): number {
  const rows = X.rows - start;
  const canShare = pivots && live < s && s >= start;
  const tasks = canShare ? tasksFor(X, rows, end - start, SHARED_FROM.left) : 1;
  if (tasks < 2) return kernel.leftPanel(X, tau, work, s, start, end, live, +pivots);
  withScratch(() => {
    const offers = scratch(X.dtype, end - live + OFFER.ENTRIES, 2 * (tasks + 1));
    const rooms = scratch(X.dtype, end + 1, 3 * tasks);
    const cuts = cutsOf(X, start, tasks, SPACING.left);
    inRounds(end - start + 1, tasks, workOf(X, rows, end - start), (task, round) => {
      const [ownTau, ownWork] =
        task === 0
          ? [tau.part(0, 0, end, 1), work]
          : [rooms.part(0, 3 * task, end, 1), rooms.part(0, 3 * task + 1, end + 1, 2)];
      kernel.leftPanelRound(
        X,
        ownTau,
        ownWork,
        offers,
        start + round,
        s,
        start,
        live,
        task,
        cuts[task],
        cuts[task + 1],
      );
    });
  });
  return re(work.get(0, 1)) < end ? OUTCOME.NOT_FINITE : 0;
}
