import type { Dtype, Storage } from "@ltlt/matrix";
import { allocateStorage, TRAITS } from "@ltlt/matrix/internal";
import { FRAME } from "../../generated/constants";
import { Block, type Store } from "../block";
import { addonPaths } from "../location";
import { type Addon, openAddon, type Run } from "./addon";
import { type Engine, frame, type Lendable, roundUp } from "./engine";
import type { WorkerEngine } from "./runner";

export const NATIVE_SETS = ["avx512", "avx2", "neon"] as const;
type NativeSet = (typeof NATIVE_SETS)[number];

/** Chunk k of the scratch stack starts at k times this. */
const CHUNK_SPAN = 2 ** 40;
const SMALLEST_CHUNK = 2 ** 20;

const HUGE_PAGE = 2 ** 21;

function unzeroed(bytes: number): ArrayBuffer | undefined {
  try {
    return globalThis.Buffer?.allocUnsafeSlow(bytes).buffer;
  } catch {
    return undefined;
  }
}

interface Chunk {
  readonly memory: Storage;
  readonly stores: Partial<Record<Dtype, Store>>;
}

/** The source of an operand that lies in the first chunk, which the addon has at hand. */
const HOME = -1;

/** Notes the source of operand k, and gives its array. One that an earlier operand shares is looked up once. */
function passed(
  k: number,
  { store }: Block,
  home?: Store,
  a?: Block,
  b?: Block,
  c?: Block,
): Storage {
  frame[FRAME.OPERANDS + k * FRAME.OPERAND_SIZE + FRAME.SOURCE] =
    store === home
      ? HOME
      : store === a?.store
        ? 0
        : store === b?.store
          ? 1
          : store === c?.store
            ? 2
            : k;
  return store.data;
}

let loaded: { addon: Addon; path: string } | undefined;

/** The native engine with the given instruction set, or the best one. Throws if there is none. */
export function createNativeEngine(wanted?: string): Engine {
  loaded ??= findAddon();
  const { addon, path } = loaded;
  for (const set of NATIVE_SETS) {
    if (set in addon && (wanted ?? set) === set) return new NativeEngine(set, addon, path);
  }
  throw new Error(`this processor lacks ${wanted ?? "AVX2"}`);
}

function findAddon(): { addon: Addon; path: string } {
  let failure: unknown;
  for (const path of addonPaths()) {
    try {
      return { addon: openAddon(path), path };
    } catch (error) {
      failure = error;
    }
  }
  throw failure;
}

class NativeEngine implements Engine {
  readonly name = "native";
  top = 0;
  provenTop = 0;
  scratchBytes = 0;
  readonly admittedBytes = 0;
  private readonly chunks: (Chunk | undefined)[] = [];
  private readonly setNumber: number;
  private runFrame: Run;

  constructor(
    readonly instructionSet: NativeSet,
    private readonly addon: Addon,
    private readonly path: string,
  ) {
    this.setNumber = addon[instructionSet] as number;
    this.runFrame = addon.bind(frame);
  }

  run(_: number, a: Block, b?: Block, c?: Block, d?: Block, e?: Block): number {
    const home = this.chunks[0]?.stores[a.dtype];
    frame[FRAME.INSTRUCTION_SET] = this.setNumber;
    return this.runFrame(
      passed(0, a, home),
      b && passed(1, b, home, a),
      c && passed(2, c, home, a, b),
      d && passed(3, d, home, a, b, c),
      e && passed(4, e, home, a, b, c),
    );
  }

  reaches(): boolean {
    return true;
  }

  allocate(dtype: Dtype, rows: number, columns: number, columnStride: number): Block {
    const { bytes, Storage } = TRAITS[dtype];
    const size = roundUp(columns * columnStride * bytes, 64);
    let index = Math.floor(this.top / CHUNK_SPAN);
    let used = this.top - index * CHUNK_SPAN;
    if (used > 0 && used + size > this.capacity(index)) {
      index++;
      used = 0;
    }
    const chunk = size > this.capacity(index) ? this.grow(index, size) : this.chunks[index];
    const { memory, stores } = chunk ?? this.grow(index, size);
    stores[dtype] ??= {
      dtype,
      owner: this,
      data: new Storage(
        memory.buffer as ArrayBuffer,
        memory.byteOffset,
        Math.min(memory.byteLength / Storage.BYTES_PER_ELEMENT, 2 ** 32 - 1),
      ),
    };
    this.top = index * CHUNK_SPAN + used + size;
    // One offset that V8 holds as a double would make it box that of every block.
    const offset = used / bytes;
    return new Block(
      stores[dtype],
      offset < 2 ** 30 ? offset | 0 : offset,
      rows,
      columns,
      1,
      columnStride,
    );
  }

  createStore(dtype: Dtype, count: number): Store {
    const { bytes, parts } = TRAITS[dtype];
    const padded = allocateStorage(dtype, count + 64 / bytes);
    const start = this.addon.prepare(padded, 64) / padded.BYTES_PER_ELEMENT;
    return { dtype, data: padded.subarray(start, start + count * parts) };
  }

  createLargeStore(dtype: Dtype, count: number): Store {
    const { bytes, parts, Storage } = TRAITS[dtype];
    // Zeroing would touch the pages before they can be advised. The slack is never touched.
    const size = roundUp(count * bytes, HUGE_PAGE) + HUGE_PAGE;
    const buffer = size < 2 ** 30 ? unzeroed(size) : undefined;
    if (buffer === undefined) return this.createStore(dtype, count);
    const start = this.addon.prepare(new Storage(buffer), HUGE_PAGE);
    return { dtype, data: new Storage(buffer, start, count * parts) };
  }

  admit(): void {}

  evict(): void {}

  expectUse(array: Storage): void {
    if (array.byteLength >= HUGE_PAGE) this.addon.prepare(array, 64);
  }

  forWorkers(): WorkerEngine {
    return { path: this.path, instructionSet: this.instructionSet };
  }

  lend(store: Lendable): number {
    return this.addon.lend(store.data);
  }

  reclaim(ticket: number): void {
    this.addon.reclaim(ticket);
  }

  borrow(ticket: number): ArrayBuffer {
    return this.addon.borrow(ticket);
  }

  private capacity(index: number): number {
    return this.chunks[index]?.memory.byteLength ?? 0;
  }

  private grow(index: number, size: number): Chunk {
    this.scratchBytes -= this.capacity(index);
    this.chunks[index] = undefined;
    const memory = this.createStore("float64", Math.max(size, SMALLEST_CHUNK) / 8).data;
    this.scratchBytes += memory.byteLength;
    if (index === 0) this.runFrame = this.addon.bind(frame, memory);
    const chunk = { memory, stores: {} };
    this.chunks[index] = chunk;
    return chunk;
  }
}
