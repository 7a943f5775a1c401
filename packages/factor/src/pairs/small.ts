// The short path: one kernel call checks, copies and eliminates many small matrices.
import {
  Block,
  direct,
  lasting,
  pairBatch,
  pairBatchAbreast,
  parallel,
  type Reading,
  readingOf,
  scratch,
  threadsFor,
  vectorWidth,
  withScratch,
} from "@ltlt/kernels/internal";
import type { Dtype, Matrix, SkewOptions } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import { fillBorder } from "../scaling/estimate";

const LARGEST_ORDER = 128;
const LARGEST_ABREAST = 32;
/** Members are taken this many bytes at a time. */
const ROUND_BYTES = 2 ** 19;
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
export function isSmall({ rows: n, columns, stride }: Matrix): boolean {
  const isContiguous = Math.min(stride[0], stride[1]) === 1;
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
  const work = stack.count * parts * (n ** 3 + 40 * n);
  const width = widthFor(layout);
  const perRound =
    width * Math.ceil((threadsFor(work) * ROUND_BYTES) / (members.rows * bytes * width));
  for (let start = 0, size = 0; start < stack.count; start += size) {
    const left = stack.count - start;
    size = left < width ? left : Math.min(perRound, left - (left % width));
    const round = members.part(0, start, members.rows, size);
    withScratch(() =>
      take(start, eliminateRound(layout, direct(round), samples, work, size < width ? 1 : width)),
    );
  }
}

/** The reports of one matrix, with as little ado as can be, inside `withScratch`. */
export function eliminateAlone(A: Matrix, options: SkewOptions, samples: number): Block {
  const { dtype, data, offset, rows: n, stride } = A;
  const lineStep = Math.max(stride[0], stride[1]);
  const member = new Block({ dtype, data }, offset, (n - 1) * lineStep + n, 1, 1, 0);
  const { fromUpper, sign, compares } = readingOf(options, stride[0] !== 1);
  const rows = 3 + samples + n / 2;
  const room = scratch(dtype, Math.max(n, rows), n + 2 * samples + 1);
  const reports = room.part(0, n + 2 * samples, rows, 1);
  pairBatch(
    member,
    probesFor(dtype, n, samples),
    room,
    reports,
    lineStep,
    fromUpper,
    sign,
    compares,
  );
  return reports;
}

/** How many members to eliminate abreast. With few lanes or a large order, the blends cost more than they save. */
function widthFor({ order, members, stride }: StackLayout): number {
  const width = vectorWidth(members.dtype);
  return stride === order && width > 1 && order <= Math.min(LARGEST_ABREAST, 8 * width) ? width : 1;
}

const borders: Partial<Record<Dtype, Block>> = {};

let latestProbes: Block | undefined;

function probesFor(dtype: Dtype, order: number, samples: number): Block {
  const latest = latestProbes;
  if (latest?.rows === order && latest.columns === 2 * samples && latest.dtype === dtype)
    return latest;
  let border = borders[dtype];
  // Filling the largest border at once would be a third of a first call's time.
  if (border === undefined || border.rows < order || border.columns < 2 * samples) {
    const rows = Math.max(order, border?.rows ?? 0);
    border = fillBorder(lasting(dtype, rows, Math.max(2 * samples, border?.columns ?? 0)));
    borders[dtype] = border;
  }
  latestProbes = border.part(0, 0, order, 2 * samples);
  return latestProbes;
}

function layoutOf({ first, count, step }: Stack, options: SkewOptions): StackLayout {
  const { dtype, data, rows: order } = first;
  const stride = Math.max(first.stride[0], first.stride[1]);
  const span = (order - 1) * stride + order;
  const members = new Block({ dtype, data }, first.offset, span, count, 1, step);
  return { order, members, stride, reading: readingOf(options, first.stride[0] !== 1) };
}

/** Shares a round among the threads, `width` members abreast, and returns its reports. */
function eliminateRound(
  layout: StackLayout,
  round: Block,
  samples: number,
  work: number,
  width: number,
): Block {
  const { order: n, stride } = layout;
  const { fromUpper, sign, compares } = layout.reading;
  const { dtype, columns: count } = round;
  const threads = threadsFor(work);
  const perTask = width * Math.ceil(count / width / (threads > 1 ? threads * TASKS_PER_THREAD : 1));
  const tasks = Math.ceil(count / perTask);
  const probes = direct(probesFor(dtype, n, samples));
  const rows = 3 + samples + n / 2;
  const reports =
    width > 1 ? scratch(dtype, count, rows).transposed() : scratch(dtype, rows, count);
  const [height, breadth] =
    width > 1 ? [(2 * n + 2 * samples + 4) * (n + 4) * width, 1] : [n, n + 2 * samples];
  const spaces = scratch(dtype, height, breadth * tasks);
  parallel(tasks, work, (task) => {
    const at = task * perTask;
    const size = Math.min(perTask, count - at);
    const [some, space] = [
      round.part(0, at, round.rows, size),
      spaces.part(0, task * breadth, height, breadth),
    ];
    const own = reports.part(0, at, rows, size);
    if (width > 1)
      pairBatchAbreast(some, probes, space, own.transposed(), fromUpper, sign, compares);
    else pairBatch(some, probes, space, own, stride, fromUpper, sign, compares);
  });
  return reports;
}
