import {
  Block,
  backend,
  lastingGarbage,
  memoryLimit,
  paddedStride,
  scratch,
} from "@ltlt/kernels/internal";
import { type Dtype, LtltError } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import type { Analysis } from "../analysis/analyse";

/** Room for padding, the border and some deferred pivots. */
const SPARE = 1.25;
const SMALLEST = 2 ** 14;
/** The most elements in one array of panels. They are few and large, as each sets off a garbage collection. */
const CHUNK = 2 ** 25;
/** Panels with more rows than this have padded columns, which makes them at most so much larger. */
const [PADDED_ROWS, PADDING] = [256, 1.06];

/** The elements to reserve for a stack of this size. A lone front has no deferred pivots, only padding and a border. */
export function withSpare({ count }: Analysis, size: number): number {
  return count === 1 ? Math.min(SPARE * size, (Math.sqrt(size) + 32) ** 2) : SPARE * size;
}

/** Throws `TOO_LARGE` if the fronts, and the factors if they are kept, cannot fit. */
export function checkMemory(
  analysis: Analysis,
  dtype: Dtype,
  planes: number,
  keepsFactors: boolean,
): void {
  const bytes = planes * TRAITS[dtype].bytes;
  const stacks = bytes * withSpare(analysis, analysis.stackSizes[0] + analysis.stackSizes[1]);
  const needed = stacks + (keepsFactors ? bytes * analysis.factorSize : 0);
  if (needed > 2 ** 28) checkRoom(analysis.largestFront, dtype, stacks, needed);
}

/** The same for so many elements of scratch memory, which hold a square of this order. */
export function checkScratch(dtype: Dtype, elements: number, order: number): void {
  const bytes = elements * TRAITS[dtype].bytes;
  if (bytes > 2 ** 28) checkRoom(order, dtype, bytes, bytes);
}

function checkRoom(front: number, dtype: Dtype, scratchBytes: number, totalBytes: number): void {
  const limit = memoryLimit();
  const largest = backend().maxOrder[dtype];
  if (scratchBytes <= limit.scratch && totalBytes <= limit.total && front <= largest) return;
  const gibibytes = (bytes: number): string => `${Number((bytes / 2 ** 30).toPrecision(3))} GiB`;
  const room = totalBytes > limit.total ? limit.total : limit.scratch;
  throw new LtltError(
    "TOO_LARGE",
    `the fill needs ${gibibytes(totalBytes)}, with a dense front of order ${front}; ` +
      `there is room for ${gibibytes(room)} and order ${largest}`,
  );
}

/** A stack of squares, each in some planes, in scratch memory, inside `withScratch`. */
export class FrontStack {
  private space: Block;
  private top = 0;
  private taken = 0;

  constructor(
    private readonly dtype: Dtype,
    size: number,
    private readonly planes: number,
  ) {
    this.space = this.reserve(size * planes, 0);
  }

  /** A block of garbage. When the space is full, the blocks in it stay, and a new one is begun. */
  push(order: number): Block {
    const stride = paddedStride(this.dtype, order);
    const columns = order * this.planes;
    if (this.top + stride * columns > this.space.rows) {
      this.space = this.reserve(SPARE * Math.max(this.space.rows, stride * columns), order);
      this.top = 0;
    }
    const { store, offset } = this.space;
    const block = new Block(store, offset + this.top, order, columns, 1, stride);
    this.top += stride * columns;
    return block;
  }

  /** Frees the block, and all that were pushed after it. */
  popTo(block: Block): void {
    const at = block.offset - this.space.offset;
    this.top = block.store === this.space.store && at >= 0 && at <= this.top ? at : 0;
  }

  private reserve(size: number, front: number): Block {
    this.taken += size;
    checkScratch(this.dtype, this.taken, front);
    return scratch(this.dtype, Math.ceil(size) + SMALLEST);
  }
}

/** Hands out lasting blocks of garbage, many from each array. */
export class PanelStore {
  private chunk: Block | undefined;
  private used = 0;
  private taken = 0;

  constructor(
    private readonly dtype: Dtype,
    private readonly expected: number,
  ) {}

  take(rows: number, columns: number): Block {
    const isPadded = rows > PADDED_ROWS;
    const stride = isPadded ? paddedStride(this.dtype, rows) : rows;
    const size = stride * columns;
    // A padded panel starts on a cache line, which has at most 16 elements.
    let start = isPadded ? 16 * Math.ceil(this.used / 16) : this.used;
    this.taken += rows * columns;
    if (this.chunk === undefined || start + size > this.chunk.rows) {
      // What is still to come, or once that is passed, a share of what has come.
      const rest = Math.max(PADDING * (this.expected - this.taken), this.taken / 8);
      this.chunk = lastingGarbage(this.dtype, size + Math.min(CHUNK, Math.ceil(rest)));
      start = 0;
    }
    this.used = start + size;
    return new Block(this.chunk.store, start, rows, columns, 1, stride);
  }
}
