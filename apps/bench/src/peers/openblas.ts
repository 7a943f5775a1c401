import { loadLibrary, type SharedLibrary } from "./fortran";

export interface OpenBlas {
  readonly library: SharedLibrary;
  readonly version: string;
  readonly core: string;
  setThreads(count: number): void;
}

const USUAL_NAMES = [
  "libopenblas.so.0",
  "libopenblas.dylib",
  "/opt/homebrew/opt/openblas/lib/libopenblas.dylib",
  "libopenblas.dll",
];

/** Loads the given file or throws; given none, looks for the system's OpenBLAS. */
export function loadOpenBlas(path?: string): OpenBlas | undefined {
  // OpenBLAS reads these as it loads, and a forced old core makes any comparison worthless.
  delete process.env.OPENBLAS_CORETYPE;
  delete process.env.OPENBLAS_L2_SIZE;
  if (path !== undefined) return open(path);
  for (const name of USUAL_NAMES) {
    try {
      return open(name);
    } catch {}
  }
  return undefined;
}

function open(path: string): OpenBlas {
  const library = loadLibrary(path);
  const config: string = library.func("const char *openblas_get_config()")();
  if (config.includes("USE64BITINT")) throw new Error("expected a build with 32-bit integers");
  const setThreads = library.func("void openblas_set_num_threads(int)");
  const getThreads = library.func("int openblas_get_num_threads()");
  return {
    library,
    version: config.split(" ")[1],
    core: library.func("const char *openblas_get_corename()")(),
    setThreads(count) {
      setThreads(count);
      if (getThreads() !== count) throw new Error(`this OpenBLAS cannot run ${count} threads`);
    },
  };
}
