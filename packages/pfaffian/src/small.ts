// The short path: one kernel call checks, copies and eliminates many small matrices.
import {
  Block,
  direct,
  pairBatch,
  parallel,
  passes,
  readingOf,
  scratch,
  threadsFor,
  withScratch,
} from "@ltlt/kernels/internal";
import type { Matrix, SkewOptions } from "@ltlt/matrix";
import { skewTolerance, TRAITS } from "@ltlt/matrix/internal";
import { hasOrdinaryScale, ordinaryProduct } from "./range/ordinary";
import type { Wide } from "./range/wide";

const LARGEST_ORDER = 128;
/** Members are taken this many bytes at a time. */
const ROUND_BYTES = 2 ** 21;
const TASKS_PER_THREAD = 4;

/** Whether the short path can take matrices that are laid out like this one. */
export function isSmall({ shape: [n, columns], stride: [down, across] }: Matrix): boolean {
  const isContiguous = Math.min(down, across) === 1;
  return n === columns && n > 0 && n <= LARGEST_ORDER && n % 2 === 0 && isContiguous;
}

/**
 * Calls `take` for `count` matrices, which lie `step` elements apart from `first` on. It gets no
 * Pfaffian for one that is not valid or not ordinary, and so needs the general path.
 */
export function smallPfaffians(
  first: Matrix,
  count: number,
  step: number,
  options: SkewOptions,
  take: (index: number, pfaffian: Wide | undefined) => void,
): void {
  const { dtype, data, rows: n } = first;
  const { parts, bytes } = TRAITS[dtype];
  const stride = Math.max(first.stride[0], first.stride[1]);
  const stack = new Block({ dtype, data }, first.offset, (n - 1) * stride + n, count, 1, step);
  const { fromUpper, sign, compares } = readingOf(options, first.stride[0] !== 1);
  const tolerance = skewTolerance(dtype, options);
  const work = count * parts * (n ** 3 + 400 * n);
  const threads = threadsFor(work);
  const perRound = Math.ceil((threads * ROUND_BYTES) / (stack.rows * bytes));

  for (let start = 0; start < count; start += perRound) {
    withScratch(() => {
      const members = direct(stack.part(0, start, stack.rows, Math.min(perRound, count - start)));
      const perTask = Math.ceil(members.columns / (threads > 1 ? threads * TASKS_PER_THREAD : 1));
      const tasks = Math.ceil(members.columns / perTask);
      const reports = scratch(dtype, 2 + n / 2, members.columns);
      const spaces = scratch(dtype, n, n * tasks);
      parallel(tasks, work, (task) => {
        const at = task * perTask;
        const size = Math.min(perTask, members.columns - at);
        const [some, X] = [members.part(0, at, members.rows, size), spaces.part(0, task * n, n, n)];
        pairBatch(
          some,
          X,
          reports.part(0, at, reports.rows, size),
          stride,
          fromUpper,
          sign,
          compares,
        );
      });
      for (let k = 0; k < members.columns; k++) {
        const at = reports.position(0, k) * parts;
        const largest = reports.store.data[at];
        const isOrdinary =
          passes(largest, reports.store.data[at + parts], tolerance) &&
          hasOrdinaryScale(reports, largest);
        take(start + k, isOrdinary ? ordinaryProduct(reports, 2, k, largest) : undefined);
      }
    });
  }
}
