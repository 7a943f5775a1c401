import { type Dtype, LtltError, type Storage } from "@ltlt/matrix";
import { allocateStorage, DTYPES, TRAITS } from "@ltlt/matrix/internal";
import { FRAME } from "../../generated/constants";
import { Block, paddedStride, type Store, transfer } from "../block";
import { builtin } from "../host";
import { describeOperand, type Engine, frame, type Lendable, roundUp } from "./engine";
import { instantiate, MAX_THREADS, type WasmKernel, type WorkerEngine } from "./runner";
import { supports, WASM_SETS, type WasmSet, wasmModule } from "./wasm-modules";

const PAGE = 2 ** 16;
const BOTTOM = roundUp(MAX_THREADS * FRAME.SIZE * 8, 64);
const MAX_PAGES = 2 ** 16;

/** The WebAssembly engine with the given instruction set, or the best one. Throws if there is none. */
export function createWasmEngine(wanted?: string): Engine {
  const set = WASM_SETS.find((name) => (wanted ?? name) === name && supports(name));
  if (set === undefined) throw new Error(`this runtime lacks ${wanted}`);
  return new WasmEngine(set);
}

function createMemory(initial: number, shared: boolean): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial, maximum: MAX_PAGES, shared });
  } catch {
    throw new LtltError(
      "TOO_LARGE",
      "WebAssembly cannot reserve its 10 GiB of addresses; raise ulimit -v, start node with " +
        "--disable-wasm-trap-handler, or use the native back end",
    );
  }
}

/** Its memory starts with a call frame for each thread; the rest is the scratch stack, with admitted stores at its bottom. */
class WasmEngine implements Engine {
  readonly name = "wasm";
  top = BOTTOM;
  provenTop = 0;
  admittedBytes = 0;
  /** Each admitted store, and the array that it goes back to. */
  private readonly homes = new Map<Store, Storage>();
  scratchBytes = roundUp(this.top, PAGE);
  private readonly isShared =
    typeof SharedArrayBuffer === "function" && builtin("worker_threads") !== undefined;
  private readonly memory = createMemory(this.scratchBytes / PAGE, this.isShared);
  private readonly stores: Store[] = DTYPES.map((dtype) => ({
    dtype,
    owner: this,
    data: new TRAITS[dtype].Storage(this.memory.buffer),
  }));
  private readonly kernels: (WasmKernel[] | undefined)[] = [];
  private readonly copies: (Block | undefined)[] = [];

  constructor(readonly instructionSet: WasmSet) {}

  run(written: number, a: Block, b?: Block, c?: Block, d?: Block, e?: Block): number {
    const operands = [a, b, c, d, e] as Block[];
    const type = frame[FRAME.TYPE];
    const count = frame[FRAME.OPERAND_COUNT];
    this.kernels[type] ??= instantiate(this.module(type), this.memory);
    const { top, copies } = this;
    for (let k = 0; k < count; k++) {
      const copy = this.reaches(operands[k].store) ? undefined : this.copyIn(operands[k]);
      if (copy) describeOperand(k, copy);
      copies[k] = copy;
    }
    this.stores[0].data.set(frame);
    const result = this.kernels[type][frame[FRAME.KERNEL]](0);
    for (let k = 0; k < count; k++) {
      const copy = copies[k];
      if (copy && written & (1 << k)) transfer(copy, operands[k]);
    }
    this.top = top;
    return result;
  }

  reaches(store: Store): boolean {
    return store.owner === this;
  }

  allocate(dtype: Dtype, rows: number, columns: number, columnStride: number): Block {
    const { bytes, index } = TRAITS[dtype];
    const start = this.top;
    const end = start + roundUp(columns * columnStride * bytes, 64);
    if (end > this.scratchBytes) this.grow(end);
    this.top = end;
    return new Block(this.stores[index], start / bytes, rows, columns, 1, columnStride);
  }

  createStore(dtype: Dtype, count: number): Store {
    return { dtype, data: allocateStorage(dtype, count) };
  }

  createLargeStore(dtype: Dtype, count: number): Store {
    return this.createStore(dtype, count);
  }

  admit(store: Store): void {
    const home = store.data;
    const count = home.length / TRAITS[store.dtype].parts;
    const { offset } = this.allocate(store.dtype, count, 1, count);
    const data = this.view(store.dtype, offset, home);
    data.set(home);
    // Only now does the store change, so that an interrupt leaves it whole.
    Object.assign(store, { data, owner: this, base: offset });
    this.homes.set(store, home);
    this.admittedBytes += home.byteLength;
  }

  evict(): void {
    for (const [store, home] of this.homes) {
      home.set(store.data);
      Object.assign(store, { data: home, owner: undefined, base: undefined });
    }
    this.homes.clear();
    this.admittedBytes = 0;
    this.top = BOTTOM;
  }

  expectUse(): void {}

  forWorkers(): WorkerEngine | undefined {
    if (!this.isShared) return undefined;
    return { memory: this.memory, modules: DTYPES.map((_, type) => this.module(type)) };
  }

  lend(store: Lendable): number {
    return store.owner === this ? 0 : -1;
  }

  reclaim(): void {}

  private view(dtype: Dtype, offset: number, home: Storage): Storage {
    const { Storage, bytes } = TRAITS[dtype];
    return new Storage(this.memory.buffer, offset * bytes, home.length);
  }

  private module(type: number): WebAssembly.Module {
    return wasmModule(this.instructionSet, type, this.isShared);
  }

  private copyIn(block: Block): Block {
    const { dtype, rows, columns } = block;
    const stride = block.columnStride === rows ? rows : paddedStride(dtype, rows);
    const copy = this.allocate(dtype, rows, columns, stride);
    transfer(block, copy);
    return copy;
  }

  private grow(end: number): void {
    try {
      this.memory.grow(Math.max(0, Math.ceil((end - this.memory.buffer.byteLength) / PAGE)));
    } catch {
      throw new LtltError(
        "TOO_LARGE",
        `this call needs over ${(end / 2 ** 30).toFixed(2)} GiB of WebAssembly memory, which ` +
          "holds 4 GiB at most; use the native back end, or a smaller matrix",
      );
    }
    const { buffer } = this.memory;
    for (const store of this.stores) store.data = new TRAITS[store.dtype].Storage(buffer);
    for (const [store, home] of this.homes)
      store.data = this.view(store.dtype, store.base ?? 0, home);
    // Last, so that what an interrupt cuts short is done again.
    this.scratchBytes = buffer.byteLength;
  }
}
