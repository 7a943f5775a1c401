// One HDF5 dataset, as the bytes and the header of a NumPy array.
import { ByteReader, malformed, type NpyHeader, productOf, viewOf } from "@ltlt/io/internal";
import type { Dataset, Entity, Group, Metadata } from "h5wasm";

export type Library = Awaited<typeof import("h5wasm").ready>;

type Part = NonNullable<Metadata["compound_type"]>["members"][number];

const [INTEGER, FLOAT, COMPOUND, COMPLEX] = [0, 1, 6, 11];
export const REFERENCE = 7;
/** The names that h5py, MATLAB, Octave, Julia and others give the two parts. */
const PARTS = [/^_*(?:r|re|real)(?:_?part)?_*$/i, /^_*(?:i|im|imag|imaginary)(?:_?part)?_*$/i];
/** The library's memory is small, so it reads this much at a time, or more for large chunks. */
const [SLAB_BYTES, LARGEST_SLAB] = [2 ** 24, 2 ** 29];
/** gzip, shuffle, Fletcher's checksum, SZIP, N-bit and scale-offset. */
const LAST_OWN_FILTER = 6;

export const isGroup = (entity: Entity | null): entity is Group =>
  entity !== null && "keys" in entity;
export const isDataset = (entity: Entity | null): entity is Dataset =>
  entity !== null && "filters" in entity;

/** Undefined if the dataset does not hold numbers. */
export function headerOf(dataset: Dataset): NpyHeader | undefined {
  const { metadata } = dataset;
  const code = codeOf(metadata);
  if (code === undefined || metadata.shape === null) return undefined;
  const header = { code, shape: metadata.shape, isSwapped: false, isFortran: false };
  // TRIQS and ALPS give the two parts an axis of their own.
  const hasAxisOfParts =
    code[0] === "f" && header.shape.at(-1) === 2 && "__complex__" in dataset.attrs;
  return hasAxisOfParts
    ? { ...header, code: `c${2 * metadata.size}`, shape: header.shape.slice(0, -1) }
    : header;
}

function codeOf(metadata: Metadata): string | undefined {
  const { type, size, signed } = metadata;
  if (type === INTEGER) return `${signed ? "i" : "u"}${size}`;
  if (type === FLOAT) return `f${size}`;
  if (type === COMPLEX) return `c${size}`;
  const parts = partsOf(metadata);
  return parts && (parts.every((part) => codeOf(part) === "f4") ? "c8" : "c16");
}

/** The real and the imaginary part, if the type is a record of just these. */
function partsOf({ type, compound_type }: Metadata): Part[] | undefined {
  const members = (type === COMPOUND && compound_type?.members) || [];
  const parts = PARTS.flatMap((name) => members.find((member) => name.test(member.name)) ?? []);
  if (members.length !== 2 || parts.length !== 2 || !parts.every(getterOf)) return undefined;
  // The library turns a record that is big-endian throughout, and no other.
  const isTurned = parts.every((part) => !part.littleEndian);
  return isTurned ? parts.map((part) => ({ ...part, littleEndian: true })) : parts;
}

type Getter = "getFloat64" | "getInt32" | "getBigInt64";

function getterOf({ type, size, signed }: Part): Getter | undefined {
  const kind = type === FLOAT ? "Float" : `${size === 8 ? "Big" : ""}${signed ? "Int" : "Uint"}`;
  const name = `get${kind}${8 * size}`;
  return type <= FLOAT && name in DataView.prototype ? (name as Getter) : undefined;
}

/** Records of two parts of any type, byte order and place, as interleaved floats. */
function interleaved(bytes: Uint8Array, metadata: Metadata): Uint8Array {
  const { size } = metadata;
  const parts = partsOf(metadata);
  const isReady = ({ type, littleEndian, size: own, offset }: Part, k: number): boolean =>
    type === FLOAT && littleEndian && own >= 4 && 2 * own === size && offset === k * own;
  if (parts === undefined || parts.every(isReady)) return bytes;
  const numbers = new (codeOf(metadata) === "c8" ? Float32Array : Float64Array)(
    (2 * bytes.length) / size,
  );
  const view = viewOf(bytes);
  for (const [k, part] of parts.entries()) {
    const getter = getterOf(part) as Getter;
    for (let at = part.offset, to = k; at < bytes.length; at += size, to += 2) {
      const value = view[getter](at, part.littleEndian);
      numbers[to] = Number(value);
      if (typeof value === "bigint" && BigInt(numbers[to]) !== value)
        throw malformed(`a double cannot hold the part ${value} of a complex number`);
    }
  }
  return new Uint8Array(numbers.buffer);
}

/** Its elements in C order. `fileBytes` tells whether they may be many more than the file's own. */
export function bytesOf(library: Library, dataset: Dataset, fileBytes: number): ByteReader {
  const slabs = slabsOf(library, dataset);
  const { size, shape } = dataset.metadata;
  // biome-ignore lint/correctness/useYield: a file that is at hand never has to be waited for
  const pull = function* (): Generator<never, Uint8Array | undefined> {
    const slab = slabs.next().value;
    return slab && interleaved(slab, dataset.metadata);
  };
  return new ByteReader(pull, size * productOf(shape ?? []) > fileBytes);
}

function* slabsOf(library: Library, dataset: Dataset): Generator<Uint8Array, undefined> {
  const { size, shape: given, chunks } = dataset.metadata;
  const shape = given?.length ? given : undefined;
  if (shape === undefined) {
    yield read(library, dataset, size, null, null);
    return;
  }
  // A slab has one index on each axis before `axis`, several on that, and all on those after it.
  const bytesAfter = (axis: number): number => size * productOf(shape.slice(axis + 1));
  // Each read unpacks every chunk that it touches, so a slab takes whole layers of chunks.
  const depths = shape.map((extent, k) =>
    dataset.filters.length > 0 && chunks ? Math.min(chunks[k], extent) : 1,
  );
  const deep = depths.findIndex((depth) => depth > 1);
  const layer = deep < 0 ? 0 : depths[deep] * bytesAfter(deep);
  const slabBytes = Math.max(SLAB_BYTES, Math.min(layer, LARGEST_SLAB));
  const axis = shape.findIndex((_, k) => bytesAfter(k) <= slabBytes);
  const most = Math.floor(slabBytes / bytesAfter(axis));
  const step = most - (most % depths[axis]) || most;
  const offset = shape.map(() => 0);
  while (offset[0] < shape[0] && productOf(shape) > 0) {
    const length = Math.min(step, shape[axis] - offset[axis]);
    const count = shape.map((extent, k) => (k < axis ? 1 : k === axis ? length : extent));
    yield read(library, dataset, length * bytesAfter(axis), count.map(BigInt), offset.map(BigInt));
    offset[axis] += length;
    for (let k = axis; k > 0 && offset[k] === shape[k]; k--)
      [offset[k], offset[k - 1]] = [0, offset[k - 1] + 1];
  }
}

/** h5wasm's own `slice` would make three objects of each complex number. */
function read(
  library: Library,
  dataset: Dataset,
  bytes: number,
  count: bigint[] | null,
  offset: bigint[] | null,
): Uint8Array {
  const { file_id, path } = dataset;
  const address = library._malloc(bytes);
  try {
    const strides = count?.map(() => 1n) ?? null;
    if (
      address === 0 ||
      library.get_dataset_data(file_id, path, count, offset, strides, BigInt(address)) < 0
    )
      throw new Error("no memory is left for it");
    return library.HEAPU8.slice(address, address + bytes);
  } catch (error) {
    const foreign = dataset.filters.find(({ id }) => id > LAST_OWN_FILTER);
    if (foreign === undefined) throw malformed(`its data cannot be read (${causeOf(error)})`);
    const filter = foreign.name.split(/[;:]/)[0].toUpperCase() || foreign.id;
    throw malformed(`it needs the filter ${filter}, which is not built in; compress with gzip`);
  } finally {
    library._free(address);
  }
}

/** The library lists its whole stack, with the cause last. */
export function causeOf(error: unknown): string {
  const text = String((error as Error)?.message ?? error);
  return ([...text.matchAll(/\(\): (.*)/g)].at(-1)?.[1] ?? text).slice(0, 120);
}
