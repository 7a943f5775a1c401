import type { Dtype } from "@ltlt/matrix";
import { Block, paddedStride, type Store, transfer } from "../block";
import { engine, renewEngine } from "./current";
import { mayBeRunning, recoverFromInterrupt } from "./interrupts";

/** Scratch memory is kept between calls, as fresh pages are slow; more than this only while in use. */
const KEPT_BYTES = 2 ** 25;
const IDLE_MILLISECONDS = 1000;

const ADMITTED_BYTES = 2 ** 28;

let depth = 0;
/** The top of the stack when the outermost scope began. */
let bottom = 0;
let largestAdmitted = 0;
let isReleasePlanned = false;
let wasUsed = false;
let isSettlingPlanned = false;

/** Runs `body`, and then frees the scratch blocks that it took. None of them may outlive it. */
export function withScratch<T>(body: () => T): T {
  recoverFromInterrupt();
  if (!isSettlingPlanned) {
    void Promise.resolve().then(settle);
    isSettlingPlanned = true;
  }
  if (depth === 0) return outermost(body);
  // What an interrupt has left on the stack costs nothing while it is no more than calls have needed.
  if (engine().top > engine().provenTop && !isBusy()) return outermost(body);
  return scope(body);
}

function outermost<T>(body: () => T): T {
  bottom = engine().top;
  return scope(body);
}

function scope<T>(body: () => T): T {
  const owner = engine();
  const { top } = owner;
  depth++;
  wasUsed = true;
  try {
    return body();
  } finally {
    owner.top = top;
    if (--depth === 0) releaseIfLarge();
  }
}

/**
 * A hint that kernels will work on a lasting store again and again. WebAssembly then keeps it in its
 * own memory, until the room is needed or the program has been idle; so `store.data` may change.
 */
export function reside(store: Store): void {
  recoverFromInterrupt();
  const owner = engine();
  wasUsed = true;
  if (owner.reaches(store) || depth > 0) return;
  // A walker has a few stores, of which one is large: it must not evict itself.
  const isCrowded =
    owner.admittedBytes > ADMITTED_BYTES && owner.admittedBytes > 2 * largestAdmitted;
  if (isCrowded) owner.evict();
  largestAdmitted = Math.max(owner.admittedBytes > 0 ? largestAdmitted : 0, store.data.byteLength);
  owner.admit(store);
  if (!isReleasePlanned) planRelease();
}

/** No call is under way between two turns of the event loop, so any depth is left from an interrupt. */
function settle(): void {
  isSettlingPlanned = false;
  if (depth > 0) abandon();
}

/** Whether a call is under way. If it only seems so, after an interrupt, that call's memory is freed. */
export function isBusy(): boolean {
  if (depth === 0) return false;
  if (mayBeRunning(outermost)) engine().provenTop = engine().top;
  else if (!mayBeRunning(scope)) abandon();
  return depth > 0;
}

function abandon(): void {
  recoverFromInterrupt();
  engine().top = bottom;
  depth = 0;
  releaseIfLarge();
}

function releaseIfLarge(): void {
  if (engine().scratchBytes > KEPT_BYTES && !isReleasePlanned) planRelease();
}

function planRelease(): void {
  isReleasePlanned = true;
  wasUsed = false;
  const timer = setTimeout(() => {
    isReleasePlanned = false;
    const isLarge = engine().scratchBytes > KEPT_BYTES;
    if (!isLarge && engine().admittedBytes === 0) return;
    if (wasUsed || depth > 0) planRelease();
    else if (isLarge) renewEngine();
    else engine().evict();
  }, IDLE_MILLISECONDS);
  // A browser gives a number, and JavaScriptCore's shell nothing.
  timer?.unref?.();
}

/** A column-major block of garbage, inside `withScratch`. */
export function scratch(dtype: Dtype, rows: number, columns = 1): Block {
  return engine().allocate(dtype, rows, columns, paddedStride(dtype, rows));
}

/** A column-major block of zeros that lives for as long as it is referred to. */
export function lasting(dtype: Dtype, rows: number, columns = 1): Block {
  const stride = paddedStride(dtype, rows);
  return new Block(engine().createStore(dtype, stride * columns), 0, rows, columns, 1, stride);
}

/** Whether kernels can use the block as it is, by columns or by rows. */
function isDirect(block: Block): boolean {
  const isContiguous = block.hasContiguousColumns || block.hasContiguousRows;
  return isContiguous && engine().reaches(block.store);
}

/** The block itself if it is direct, else a scratch copy. */
export function direct(block: Block): Block {
  if (isDirect(block)) return block;
  const { dtype, rows, columns } = block;
  const isByRows = block.hasContiguousRows && !block.hasContiguousColumns && columns > 1;
  const copy = isByRows
    ? scratch(dtype, columns, rows).transposed()
    : scratch(dtype, rows, columns);
  transfer(block, copy);
  return copy;
}

/** A vector with contiguous entries: the block itself, or a scratch copy. */
export function contiguous(vector: Block): Block {
  if (vector.hasContiguousColumns) return vector;
  const copy = scratch(vector.dtype, vector.rows);
  transfer(vector, copy);
  return copy;
}

/** Lets `change` work on a direct form of `block`, inside `withScratch`. */
export function changing(block: Block, change: (target: Block) => void, as = direct): void {
  withScratch(() => {
    const target = as(block);
    change(target);
    if (target !== block) transfer(target, block);
  });
}
