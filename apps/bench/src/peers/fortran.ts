import koffi from "koffi";

export type SharedLibrary = ReturnType<typeof koffi.load>;

/** A string is a CHARACTER, a number an INTEGER, and an array is passed as it lies. */
type Argument = string | number | ArrayBufferView;

// koffi calls on a stack of its own, whose default is too small for OpenBLAS's threaded LU.
koffi.config({ sync_stack_size: 16 * 2 ** 20 });

export function loadLibrary(path: string): SharedLibrary {
  return koffi.load(path);
}

/** A Fortran call with its arguments converted beforehand, so that this is not timed. */
export function bind(library: SharedLibrary, name: string, ...args: Argument[]): () => void {
  const pointers = args.map((arg) => {
    if (typeof arg === "string") return Buffer.from(arg);
    return typeof arg === "number" ? Int32Array.of(arg) : arg;
  });
  const hiddenLengths = args.filter((arg) => typeof arg === "string").map(({ length }) => length);
  const types = [...pointers.map(() => "void *"), ...hiddenLengths.map(() => "size_t")];
  const routine = library.func(`${name}_`, "void", types);
  const values = [...pointers, ...hiddenLengths];
  return () => routine(...values);
}

export function checkInfo(info: Int32Array): void {
  if (info[0] !== 0) throw new Error(`INFO is ${info[0]}`);
}
