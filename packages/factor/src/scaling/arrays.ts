// Work arrays. Making one takes longer than balancing a small matrix with it, so a batch uses them again.
import { allocateStorage } from "@ltlt/matrix/internal";

/** Only the first few and short arrays are kept. An interrupt may leave a shelf in use, but never rewinds it. */
const [MOST_ARRAYS, LONGEST] = [64, 2 ** 15];

export class Shelf {
  private readonly arrays: (Int32Array | Float64Array)[] = [];
  private next = 0;

  /** Gives `body` the arrays of its last run, so none of them may outlive it. */
  lendTo<T>(body: () => T): T {
    this.next = 0;
    current = this;
    try {
      return body();
    } finally {
      current = undefined;
    }
  }

  take<T extends Int32Array | Float64Array>(bytes: 4 | 8, length: number, make: () => T): T {
    if (length > LONGEST || this.next === MOST_ARRAYS) return make();
    const old = this.arrays[this.next];
    if (old?.length !== length || old.BYTES_PER_ELEMENT !== bytes) this.arrays[this.next] = make();
    return this.arrays[this.next++] as T;
  }
}

let current: Shelf | undefined;

export function integers(length: number, value = 0): Int32Array {
  if (current === undefined && value === 0) return new Int32Array(length);
  const array = current?.take(4, length, () => new Int32Array(length)) ?? new Int32Array(length);
  for (let k = 0; k < length; k++) array[k] = value;
  return array;
}

export function reals(length: number, value = 0): Float64Array {
  const make = (): Float64Array => allocateStorage("float64", length);
  if (current === undefined && value === 0) return make();
  const array = current?.take(8, length, make) ?? make();
  for (let k = 0; k < length; k++) array[k] = value;
  return array;
}

export function copyOf(array: Int32Array): Int32Array {
  const copy = integers(array.length);
  for (let k = 0; k < array.length; k++) copy[k] = array[k];
  return copy;
}
