import { canonicalForm, timesPowerOfTwo } from "@ltlt/factor/internal";
import {
  axpy,
  Block,
  copy,
  repeatable,
  scratch,
  transfer,
  withScratch,
} from "@ltlt/kernels/internal";
import { type Dtype, LtltError, Matrix, type SparseSkew } from "@ltlt/matrix";
import {
  badOption,
  type Compressed,
  checkOptionNames,
  compressedOf,
  isIndex,
  sparseOf,
  TRAITS,
} from "@ltlt/matrix/internal";
import { type Inverse, inverseAt, inverseAtZero } from "./inverses";
import { lanczos, WIDTH } from "./lanczos";
import { normalized, timesVectors } from "./matrices";
import {
  canonicalOf,
  columnsOf,
  entriesOf,
  lastingColumns,
  lengthOf,
  orthonormalize,
  productOf,
  RandomVectors,
} from "./vectors";

/** The options of `lowestModes`. */
export interface ModeOptions {
  /** How many values, up to ⌊n/2⌋. Default: 1. */
  readonly count?: number;
}

/** S·Q = Q·Σ, where Σ[2k][2k+1] = values[k] = −Σ[2k+1][2k], and Σ is zero elsewhere. */
export interface LowestModes<D extends Dtype = Dtype> {
  /** The least values of the canonical form, ascending, each as often as it occurs. */
  readonly values: Float64Array;
  /** Orthonormal columns, two for each value. For an odd order, one more is the zero mode that has no partner. */
  readonly Q: Matrix<D>;
}

/** As `LowestModes`, for a matrix with a norm of about 1. */
interface Modes {
  readonly values: Float64Array;
  readonly Q: Block;
}

/** The largest ‖S·q − (Q·Σ)'s column‖ that a result may have. */
const RESIDUAL = 1e-10;
/** Levels that are closer than this need not be told apart. */
const RESOLUTION = 1e-12;
/** A run finds a level, or else a shift some hundred times nearer to it. A few of those reach `RESOLUTION`. */
const RUNS_PER_LEVEL = 10;

/**
 * The least quasiparticle energies of H = (i/4)·Σ S[p][q]·γp·γq for a real S, and their modes. Each is
 * checked by its residual against S. Throws `BREAKDOWN` if they do not converge.
 */
export function lowestModes<D extends Dtype>(
  S: SparseSkew<D>,
  options: ModeOptions = {},
): LowestModes<D> {
  const given = compressedOf(S);
  const { order, dtype } = given;
  checkOptionNames(options, ["count"]);
  const { count = 1 } = options;
  if (!isIndex(count, (order >> 1) + 1))
    throw badOption("count", `an integer from 0 to ${order >> 1}`, count);
  if (TRAITS[dtype].parts === 2) throw badOption("the matrix's dtype", "real", dtype);

  const { S: A, exponent } = normalized(given);
  const isSmall = order <= 2 * (basisSize(count) + 2 * count);
  const modes = isSmall ? denseModes(A, count) : sparseModes(A, count);
  inScratch(() => checkResiduals(A, modes));
  const values = modes.values.map((value) => timesPowerOfTwo(value, exponent));
  if (!values.every(Number.isFinite))
    throw new LtltError("NOT_FINITE", "the values overflow float64; scale the matrix");
  const Q = Matrix.zeros(order, modes.Q.columns);
  transfer(modes.Q, Block.of(Q));
  return { values, Q: (dtype === Q.dtype ? Q : Q.copy(dtype)) as Matrix<D> };
}

function basisSize(count: number): number {
  return Math.min(400, 80 + 8 * count);
}

function inScratch<T>(body: () => T): T {
  return repeatable(() => withScratch(body));
}

function denseModes(S: Compressed, count: number): Modes {
  const { Q, values } = canonicalForm(sparseOf(S).toMatrix());
  return leastOf({ Q: Block.of(Q), values }, count);
}

function sparseModes(S: Compressed, count: number): Modes {
  const random = new RandomVectors();
  const atZero = inverseAtZero(S, random);
  const none = lastingColumns(S.order, 0);
  let found = inScratch(() => joined(none, atZero.zeroModes(2 * count + (S.order % 2))));
  let inverse: Inverse = atZero;

  // Invariant: no level below `bound` is missing.
  for (let bound = 0, runs = 0; !isComplete(Array.from(found.values), bound); runs++) {
    if (runs === RUNS_PER_LEVEL * count)
      throw notConverged(`${runs} runs of Lanczos have not settled ${count} levels`);
    const known = found;
    const isEnough = (levels: readonly number[]): boolean => {
      const all = [...known.values, ...levels].sort((a, b) => a - b);
      return levels.length > 0 && isComplete(all, levels[levels.length - 1]);
    };
    const { levels, next } = inScratch(() => {
      const run = lanczos(inverse, known.Q, basisSize(count), random, isEnough);
      found = joined(known.Q, run.modes);
      return run;
    });
    if (levels.length > 0) bound = boundAfter(levels);
    else inverse = inverseAt(S, next);
  }
  return found;

  function isComplete(levels: readonly number[], bound: number): boolean {
    return count === 0 || levels[count - 1] <= bound + RESOLUTION;
  }

  /** The least modes in the span of both, by Rayleigh and Ritz on S itself. */
  function joined(known: Block, fresh: Block): Modes {
    const V = scratch("float64", S.order, known.columns + fresh.columns);
    copy(known, columnsOf(V, 0, known.columns));
    copy(fresh, columnsOf(V, known.columns, V.columns));
    orthonormalize(V, known.columns, random);
    const { Q, values } = canonicalOf(productOf(V.transposed(), timesVectors(S, V)));
    return leastOf({ Q: productOf(V, Block.of(Q)), values }, count);
  }
}

/** A run misses only copies of a level that it has found `WIDTH` times, and the levels after its last. */
function boundAfter(levels: readonly number[]): number {
  const isRepeated = (level: number, k: number): boolean =>
    levels[k + WIDTH - 1] <= level * (1 + 1e-6) + RESOLUTION;
  return levels.find(isRepeated) ?? levels[levels.length - 1];
}

/** At most `count` values from the end of a canonical form, turned round. */
function leastOf({ Q, values }: Modes, count: number): Modes {
  const least = values.toReversed().slice(0, count);
  const odd = Q.columns % 2;
  const kept = lastingColumns(Q.rows, 2 * least.length + odd);
  for (let k = 0, from = 2 * values.length - 2; k < least.length; k++, from -= 2)
    transfer(columnsOf(Q, from, from + 2), columnsOf(kept, 2 * k, 2 * k + 2));
  if (odd) transfer(Q.column(Q.columns - 1), kept.column(kept.columns - 1));
  return { values: least, Q: kept };
}

function checkResiduals(S: Compressed, { Q, values }: Modes): void {
  const R = timesVectors(S, Q);
  for (const [k, value] of values.entries()) {
    axpy(value, Q.column(2 * k + 1), R.column(2 * k));
    axpy(-value, Q.column(2 * k), R.column(2 * k + 1));
  }
  for (let j = 0; j < R.columns; j++) {
    const residual = lengthOf(entriesOf(R, j));
    if (!(residual <= RESIDUAL))
      throw notConverged(`mode ${j >> 1} has a residual of ${residual.toPrecision(2)} times ‖S‖`);
  }
}

function notConverged(cause: string): LtltError {
  return new LtltError("BREAKDOWN", `the lowest modes do not converge: ${cause}`);
}
