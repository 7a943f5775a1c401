import type { Dtype, Storage } from "@ltlt/matrix";
import { allocateStorage, TRAITS } from "@ltlt/matrix/internal";
import { Block, type Store } from "../block";
import { addonPath } from "../location";
import type { WorkerEngine } from "../threads/protocol";
import { type Addon, openAddon, type Run } from "./addon";
import { type Engine, roundUp } from "./engine";

export const NATIVE_SETS = ["avx512", "avx2", "neon"] as const;
type NativeSet = (typeof NATIVE_SETS)[number];

/** Chunk k of the scratch stack starts at k times this. */
const CHUNK_SPAN = 2 ** 40;
const SMALLEST_CHUNK = 2 ** 20;

interface Chunk {
  readonly memory: Storage;
  readonly stores: Partial<Record<Dtype, Store>>;
}

let loaded: { addon: Addon; path: string } | undefined;

/** The native engine with the given instruction set, or the best one. Throws if there is none. */
export function createNativeEngine(wanted?: string): Engine {
  if (loaded === undefined) {
    const path = addonPath();
    loaded = { addon: openAddon(path), path };
  }
  const { addon, path } = loaded;
  for (const set of NATIVE_SETS) {
    const run = addon[set];
    if (run && (wanted ?? set) === set) return new NativeEngine(set, run, addon, path);
  }
  throw new Error(`this processor lacks ${wanted ?? "AVX2"}`);
}

class NativeEngine implements Engine {
  readonly name = "native";
  top = 0;
  scratchBytes = 0;
  private readonly chunks: (Chunk | undefined)[] = [];

  constructor(
    readonly instructionSet: NativeSet,
    private readonly runKernel: Run,
    private readonly addon: Addon,
    private readonly path: string,
  ) {}

  run(frame: Float64Array, operands: Block[], count: number): number {
    const last = count - 1;
    const a = operands[0].store.data;
    const b = operands[Math.min(1, last)].store.data;
    const c = operands[Math.min(2, last)].store.data;
    if (count <= 3) return this.runKernel(frame, a, b, c);
    return this.runKernel(frame, a, b, c, operands[3].store.data, operands[last].store.data);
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
    return new Block(stores[dtype], used / bytes, rows, columns, 1, columnStride);
  }

  createStore(dtype: Dtype, count: number): Store {
    const { bytes, parts } = TRAITS[dtype];
    const padded = allocateStorage(dtype, count + 64 / bytes);
    const start = this.addon.prepare(padded) / padded.BYTES_PER_ELEMENT;
    return { dtype, data: padded.subarray(start, start + count * parts) };
  }

  expectUse(array: Storage): void {
    this.addon.prepare(array);
  }

  forWorkers(): WorkerEngine {
    return { path: this.path, instructionSet: this.instructionSet };
  }

  lend(store: Store): number {
    return this.addon.lend(store.data);
  }

  reclaim(ticket: number): void {
    this.addon.reclaim(ticket);
  }

  private capacity(index: number): number {
    return this.chunks[index]?.memory.byteLength ?? 0;
  }

  private grow(index: number, size: number): Chunk {
    this.scratchBytes -= this.capacity(index);
    this.chunks[index] = undefined;
    const memory = this.createStore("float64", Math.max(size, SMALLEST_CHUNK) / 8).data;
    this.scratchBytes += memory.byteLength;
    const chunk = { memory, stores: {} };
    this.chunks[index] = chunk;
    return chunk;
  }
}
