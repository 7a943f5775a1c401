import { type Arb, compileArb } from "./arb";
import { type BatchLoop, compileBatchLoop } from "./batch-loop";
import { type Cholmod, compileCholmod } from "./cholmod";
import { compileFlint, type Flint } from "./flint";
import type { SharedLibrary } from "./fortran";
import { loadOpenBlas, type OpenBlas } from "./openblas";
import { loadPfapack } from "./pfapack";
import { findScipy, type Scipy } from "./scipy";

export interface Peers {
  readonly openblas?: OpenBlas;
  readonly pfapack?: SharedLibrary;
  readonly batchLoop?: BatchLoop;
  readonly cholmod?: Cholmod;
  readonly flint?: Flint;
  readonly arb?: Arb;
  readonly scipy?: Scipy;
}

/** Loads what there is, with a note for each thing that is missing. */
export function loadPeers(paths: { openblas?: string | false; pfapack?: string }): {
  peers: Peers;
  notes: string[];
} {
  const { openblas: blasPath, pfapack: pfapackPath } = paths;
  if (blasPath === false && pfapackPath) {
    throw new Error("--pfapack needs OpenBLAS, to give it equal threads; drop --no-openblas");
  }
  // OpenBLAS comes first: PFAPACK would load it with the environment as it was.
  const openblas = blasPath === false ? undefined : named("OpenBLAS", loadOpenBlas, blasPath);
  const pfapack = pfapackPath ? named("PFAPACK", loadPfapack, pfapackPath) : undefined;
  const batchLoop = pfapack && compileBatchLoop(pfapack);
  const cholmod = openblas && compileCholmod();
  const flint = openblas && compileFlint();
  const arb = openblas && compileArb();
  const scipy = openblas && findScipy();
  const notes = [
    openblas && !scipy && "SciPy is not timed; it needs python3-scipy.",
    openblas && !arb && "Arb is not timed; it needs a C compiler and libflint-arb-dev.",
    openblas && !flint && "FLINT is not timed; it needs a C compiler and libflint-dev.",
    openblas && !cholmod && "CHOLMOD is not timed; it needs a C compiler and libsuitesparse-dev.",
    !openblas && "OpenBLAS is not loaded, so ltlt is timed without it (Debian: libopenblas-dev).",
    !pfapack && "PFAPACK is not timed; --pfapack PATH adds it.",
    pfapack && !batchLoop && "There is no C compiler, so batches are timed without PFAPACK.",
  ];
  return {
    peers: { openblas, pfapack, batchLoop, cholmod, flint, arb, scipy },
    notes: notes.filter((note) => typeof note === "string"),
  };
}

function named<Path, Loaded>(name: string, load: (path: Path) => Loaded, path: Path): Loaded {
  try {
    return load(path);
  } catch (error) {
    throw new Error(`cannot load ${name} from ${path}: ${(error as Error).message}`);
  }
}
