import type { Dtype, Storage } from "@ltlt/matrix";
import { FRAME } from "../../generated/constants";
import type { Block, Store } from "../block";
import type { WorkerEngine } from "./runner";

/** The instructions that the kernels use. */
export type InstructionSet = "avx512" | "avx2" | "neon" | "relaxed-simd" | "simd128";

/** The call being made. The bindings write its numbers, and `call` the rest. */
export const frame: Float64Array = new Float64Array(FRAME.SIZE);

export type Lendable = Pick<Store, "owner"> & { readonly data: ArrayBufferView };

/** A back end: it runs kernels, and has a stack of scratch memory that they can reach. */
export interface Engine {
  readonly name: "native" | "wasm";
  readonly instructionSet: InstructionSet;
  /** Runs the kernel that `frame` names; bit k of `written` marks operand k as an output. */
  run(written: number, a: Block, b?: Block, c?: Block, d?: Block, e?: Block): number;
  /** Whether kernels work on this store directly, rather than on a copy. */
  reaches(store: Store): boolean;

  /** The top of the scratch stack. Setting it back frees what was allocated since. */
  top: number;
  /** A top that a call is known to have reached by itself, and not on what an interrupt had left. */
  provenTop: number;
  /** Column-major scratch memory that starts on a cache line. It holds garbage. */
  allocate(dtype: Dtype, rows: number, columns: number, columnStride: number): Block;
  readonly scratchBytes: number;
  /** Zeroed memory that belongs to the garbage collector. */
  createStore(dtype: Dtype, count: number): Store;
  /** The same, but holding garbage, and on huge pages where the system has them. */
  createLargeStore(dtype: Dtype, count: number): Store;
  /** Moves a lasting store to where kernels reach it, at the top of the stack, until `evict`. */
  admit(store: Store): void;
  /** Moves all admitted stores back, and empties the stack. */
  evict(): void;
  readonly admittedBytes: number;
  /** A hint that a fresh array is about to be filled. */
  expectUse(array: Storage): void;

  /** What a worker needs in order to run kernels, if workers can share this engine's memory. */
  forWorkers(): WorkerEngine | undefined;
  /** A number by which workers can find the store, until it is reclaimed; −1 if there is none left. */
  lend(store: Lendable): number;
  reclaim(ticket: number): void;
  /** The memory that another thread has lent, if the engine can show it to JavaScript. */
  borrow?(ticket: number): ArrayBuffer;
}

/** Writes operand k into the frame. */
export function describeOperand(k: number, block: Block): void {
  const at = FRAME.OPERANDS + k * FRAME.OPERAND_SIZE;
  frame[at + FRAME.OFFSET] = block.offset + (block.store.base ?? 0);
  frame[at + FRAME.ROWS] = block.rows;
  frame[at + FRAME.COLUMNS] = block.columns;
  frame[at + FRAME.ROW_STRIDE] = block.rowStride;
  frame[at + FRAME.COLUMN_STRIDE] = block.columnStride;
}

export function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple;
}
