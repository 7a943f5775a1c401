// The short path: one kernel call checks, copies and eliminates many small matrices.
import {
  Block,
  direct,
  pairBatch,
  parallel,
  type Reading,
  readingOf,
  scratch,
  threadsFor,
  withScratch,
} from "@ltlt/kernels/internal";
import type { Matrix, SkewOptions } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import { fillBorder } from "../scaling/estimate";

const LARGEST_ORDER = 128;
/** Members are taken this many bytes at a time. */
const ROUND_BYTES = 2 ** 21;
const TASKS_PER_THREAD = 4;

/** `count` matrices that are laid out like `first`, and lie `step` elements apart from it on. */
export interface Stack {
  readonly first: Matrix;
  readonly count: number;
  readonly step: number;
}

/** A stack as `pairBatch` reads it. */
interface StackLayout {
  readonly order: number;
  /** Each column spans one member. */
  readonly members: Block;
  /** The elements from one contiguous line of a member to the next. */
  readonly stride: number;
  readonly reading: Reading;
}

/** Whether the short path can take matrices that are laid out like this one. */
export function isSmall({ shape: [n, columns], stride: [down, across] }: Matrix): boolean {
  const isContiguous = Math.min(down, across) === 1;
  return n === columns && n > 0 && n <= LARGEST_ORDER && n % 2 === 0 && isContiguous;
}

/**
 * Eliminates every member, a round at a time. `take` gets the index of a round's first member, and
 * a column of `pairBatch`'s reports for each.
 */
export function eliminateStack(
  stack: Stack,
  options: SkewOptions,
  samples: number,
  take: (start: number, reports: Block) => void,
): void {
  const layout = layoutOf(stack, options);
  const { order: n, members } = layout;
  const { parts, bytes } = TRAITS[members.dtype];
  const work = stack.count * parts * (n ** 3 + 400 * n);
  const perRound = Math.ceil((threadsFor(work) * ROUND_BYTES) / (members.rows * bytes));
  for (let start = 0; start < stack.count; start += perRound) {
    const round = members.part(0, start, members.rows, Math.min(perRound, stack.count - start));
    withScratch(() => take(start, eliminateRound(layout, direct(round), samples, work)));
  }
}

function layoutOf({ first, count, step }: Stack, options: SkewOptions): StackLayout {
  const { dtype, data, rows: order } = first;
  const stride = Math.max(first.stride[0], first.stride[1]);
  const span = (order - 1) * stride + order;
  const members = new Block({ dtype, data }, first.offset, span, count, 1, step);
  return { order, members, stride, reading: readingOf(options, first.stride[0] !== 1) };
}

/** Shares a round among the threads, and returns its reports. */
function eliminateRound(layout: StackLayout, round: Block, samples: number, work: number): Block {
  const { order: n, stride } = layout;
  const { fromUpper, sign, compares } = layout.reading;
  const threads = threadsFor(work);
  const perTask = Math.ceil(round.columns / (threads > 1 ? threads * TASKS_PER_THREAD : 1));
  const tasks = Math.ceil(round.columns / perTask);
  const reports = scratch(round.dtype, 3 + samples + n / 2, round.columns);
  const probes = fillBorder(scratch(round.dtype, n, 2 * samples));
  const width = n + probes.columns;
  const spaces = scratch(round.dtype, n, width * tasks);
  parallel(tasks, work, (task) => {
    const at = task * perTask;
    const size = Math.min(perTask, round.columns - at);
    const [some, X] = [round.part(0, at, round.rows, size), spaces.part(0, task * width, n, width)];
    pairBatch(
      some,
      probes,
      X,
      reports.part(0, at, reports.rows, size),
      stride,
      fromUpper,
      sign,
      compares,
    );
  });
  return reports;
}
