// One HDF5 dataset, as the bytes and the header of a NumPy array.
import { ByteReader, malformed, type NpyHeader, productOf } from "@ltlt/io/internal";
import type { Dataset, Metadata } from "h5wasm";

export type Library = Awaited<typeof import("h5wasm").ready>;

const [INTEGER, FLOAT, COMPOUND, COMPLEX] = [0, 1, 6, 11];
/** The names that h5py, MATLAB, Octave and others give the two parts. */
const PARTS = /^(?:r,i|re,im|real,imag)$/i;
/** The library's memory is small, so it reads this much at a time. */
const SLAB_BYTES = 2 ** 24;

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

function codeOf({ type, size, signed, compound_type }: Metadata): string | undefined {
  if (type === INTEGER) return `${signed ? "i" : "u"}${size}`;
  if (type === FLOAT) return `f${size}`;
  if (type === COMPLEX) return `c${size}`;
  const members = (type === COMPOUND && compound_type?.members) || [];
  if (!PARTS.test(members.map(({ name }) => name).join())) return undefined;
  const isPlain = members.every(
    (member, k) =>
      member.type === FLOAT &&
      member.littleEndian &&
      2 * member.size === size &&
      member.offset === k * member.size,
  );
  return isPlain ? `c${size}` : `unusual complex`;
}

/** Its elements in C order. `fileBytes` tells whether they may be many more than the file's own. */
export function bytesOf(library: Library, dataset: Dataset, fileBytes: number): ByteReader {
  const slabs = slabsOf(library, dataset);
  const { size, shape } = dataset.metadata;
  // biome-ignore lint/correctness/useYield: a file that is at hand never has to be waited for
  const pull = function* (): Generator<never, Uint8Array | undefined> {
    return slabs.next().value;
  };
  return new ByteReader(pull, size * productOf(shape ?? []) > fileBytes);
}

function* slabsOf(library: Library, dataset: Dataset): Generator<Uint8Array, undefined> {
  const { size, shape: given } = dataset.metadata;
  const shape = given?.length ? given : undefined;
  if (shape === undefined) {
    yield read(library, dataset, size, null, null);
    return;
  }
  // A slab has one index on each axis before `axis`, several on that, and all on those after it.
  const bytesAfter = (axis: number): number => size * productOf(shape.slice(axis + 1));
  const axis = shape.findIndex((_, k) => bytesAfter(k) <= SLAB_BYTES);
  const step = Math.floor(SLAB_BYTES / bytesAfter(axis));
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
  { file_id, path }: Dataset,
  bytes: number,
  count: bigint[] | null,
  offset: bigint[] | null,
): Uint8Array {
  const address = library._malloc(bytes);
  try {
    const strides = count?.map(() => 1n) ?? null;
    if (
      address === 0 ||
      library.get_dataset_data(file_id, path, count, offset, strides, BigInt(address)) < 0
    )
      throw malformed("its data cannot be read");
    return library.HEAPU8.slice(address, address + bytes);
  } finally {
    library._free(address);
  }
}
