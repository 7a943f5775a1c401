// How the arrays of an errand's input reach the workers. The addon shows them the arrays themselves;
// without it, they are copied to shared memory.
import type { Storage } from "@ltlt/matrix";
import { engine } from "../engine/current";
import { roundUp } from "../engine/engine";

const KINDS = { Float64Array, Float32Array, Int32Array, Uint8Array };
type Kind = keyof typeof KINDS;
type Numbers = Storage | Int32Array | Uint8Array;
type Maker = new (buffer: ArrayBufferLike, start?: number, length?: number) => Numbers;

interface Loan {
  readonly ticket: number;
  readonly kind: Kind;
}

/** One for all errands: V8 does not count shared memory, so it would collect fresh buffers too late. */
let shared: SharedArrayBuffer | undefined;

export function forgetSharedMemory(): void {
  shared = undefined;
}

/** A copy of a tree, with what `change` makes of its arrays and loans. */
function mapped(tree: unknown, change: (leaf: Numbers | Loan) => unknown): unknown {
  if (typeof tree !== "object" || tree === null) return tree;
  if (ArrayBuffer.isView(tree) || "ticket" in tree) return change(tree as Numbers | Loan);
  if (Array.isArray(tree)) return tree.map((item) => mapped(item, change));
  return Object.fromEntries(Object.entries(tree).map(([key, item]) => [key, mapped(item, change)]));
}

function arraysIn(tree: unknown): Set<Numbers> {
  const arrays = new Set<Numbers>();
  mapped(tree, (array) => arrays.add(array as Numbers));
  return arrays;
}

export function buffersIn(tree: unknown): ArrayBuffer[] {
  return [...new Set([...arraysIn(tree)].map(({ buffer }) => buffer as ArrayBuffer))];
}

export interface Lent {
  readonly tree: unknown;
  /** No worker may be reading any more. Until then, this keeps the arrays alive. */
  readonly reclaim: () => void;
}

/** Undefined if there are not enough tickets, or memory. */
export function lent(tree: unknown): Lent | undefined {
  const owner = engine();
  const arrays = [...arraysIn(tree)].filter(({ length }) => length > 0);
  const tickets = owner.borrow ? arrays.map((data) => owner.lend({ data })) : [];
  const reclaim = (): void => {
    for (const ticket of tickets.splice(0)) if (ticket >= 0) owner.reclaim(ticket);
    arrays.length = 0;
  };
  const standIns = owner.borrow
    ? arrays.map((array, k): Loan => ({ ticket: tickets[k], kind: array[Symbol.toStringTag] }))
    : sharedCopies(arrays);
  if (standIns === undefined || tickets.includes(-1)) return void reclaim();
  const places = new Map(arrays.map((array, k): [unknown, unknown] => [array, standIns[k]]));
  return {
    tree: mapped(tree, (array) => places.get(array) ?? (array as Numbers).slice()),
    reclaim,
  };
}

function sharedCopies(arrays: readonly Numbers[]): Numbers[] | undefined {
  const bytes = arrays.reduce((sum, { byteLength }) => sum + roundUp(byteLength, 8), 0);
  try {
    if (shared === undefined || shared.byteLength < bytes)
      shared = new SharedArrayBuffer(2 * bytes);
  } catch {
    return undefined;
  }
  const buffer = shared;
  let start = 0;
  return arrays.map((array) => {
    const copy = new (KINDS[array[Symbol.toStringTag]] as Maker)(buffer, start, array.length);
    copy.set(array);
    start += roundUp(array.byteLength, 8);
    return copy;
  });
}

/** The tree that was lent, as a worker sees it. */
export function borrowed(tree: unknown): unknown {
  return mapped(tree, (leaf) =>
    "ticket" in leaf
      ? new (KINDS[leaf.kind] as Maker)(engine().borrow?.(leaf.ticket) as ArrayBuffer)
      : leaf,
  );
}
