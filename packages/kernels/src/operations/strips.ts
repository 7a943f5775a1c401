// How threads share work on independent rows or columns.
import { roundUp } from "../engine/engine";
import { MAX_THREADS } from "../engine/runner";
import { parallel, threadsFor } from "../threads/parallel";

/** With several, a fast thread can take over from a slow one. */
const STRIPS_PER_THREAD = 2;

/** No more strips than this are visited. */
export const MOST_STRIPS = STRIPS_PER_THREAD * MAX_THREADS;

/** Visits `lines` in strips, each a task of `parallel`. The cuts vary with the threads, so no result may depend on them. */
export function inStrips(
  lines: number,
  unit: number,
  work: number,
  visit: (first: number, count: number, strip: number) => void,
): void {
  const threads = threadsFor(work);
  if (threads === 1) {
    visit(0, lines, 0);
    return;
  }
  const width = roundUp(lines / (STRIPS_PER_THREAD * threads), unit);
  inRuns(Math.ceil(lines / width), work, (strip) =>
    visit(strip * width, Math.min(width, lines - strip * width), strip),
  );
}

/**
 * Like `parallel`, but each thread begins with a run of neighbouring pieces. So it meets the same data
 * in the next job, even if the cuts have moved a little.
 */
export function inRuns(pieces: number, work: number, visit: (piece: number) => void): void {
  const threads = threadsFor(work);
  parallel(pieces, work, (task) => visit(pieceOf(task, pieces, threads)));
}

/** Thread t prefers tasks t, t + threads, … */
export function pieceOf(task: number, pieces: number, threads: number): number {
  const thread = task % threads;
  const before = thread * Math.floor(pieces / threads) + Math.min(thread, pieces % threads);
  return before + Math.floor(task / threads);
}
