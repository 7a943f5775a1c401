// Pf(Rᵀ·F·R) is a sum over all placements of the particles, if column i of R spreads particle i over
// its group of sites. With random weights it is zero only if each placement's Pfaffian is. It is
// linear in each column, so one particle after another can settle on a site, and leave it non-zero.
import { probe } from "@ltlt/factor/internal";
import {
  Block,
  lasting,
  multiply,
  type Range,
  repeatable,
  reside,
  resultMatrix,
  transfer,
  withScratch,
} from "@ltlt/kernels/internal";
import { LtltError, Matrix, type MatrixInput, type SkewOptions } from "@ltlt/matrix";
import {
  abs,
  checkSkewOptions,
  inDoublePrecision,
  skewOptionNames,
  TRAITS,
} from "@ltlt/matrix/internal";
import { readGroups, type SiteGroup } from "./lattice/groups";
import { Pairing } from "./lattice/pairing";
import { PfaffianUpdater } from "./updater";

/** A particle that has settled moves again only for a ratio above this. */
const WORTHWHILE = 2;

/**
 * Sites from which a `LatticeWalker` can start, for a number of particles anywhere, or for groups of
 * sites with a count each, whose particles then come group by group. Throws `SINGULAR` if every
 * placement is singular, to round-off.
 */
export function startingSites(
  F: MatrixInput,
  particles: number | readonly SiteGroup[],
  options: SkewOptions = {},
): Int32Array {
  checkSkewOptions(options, skewOptionNames());
  const pairing = new Pairing(Matrix.from(F), options);
  const { listed, ranges } = readGroups(particles, pairing.F.rows);
  const onListed = pairing.on(listed);
  const work = onListed.copy(inDoublePrecision(onListed.dtype));
  for (const isEvened of [false, true]) {
    if (isEvened) evenOut(work);
    try {
      const sites = settle(work, ranges).map((place) => listed[place]);
      // A walker has the last word, in F's own precision.
      new PfaffianUpdater(pairing.on(sites));
      return sites;
    } catch (error) {
      if (!(error instanceof LtltError && error.code === "SINGULAR")) throw error;
    }
  }
  const message = `the matrix is singular, to round-off, wherever these ${ranges.length} particles are; check their numbers against F's rank, and against which groups it pairs`;
  throw new LtltError("SINGULAR", message);
}

/** Scales a row-major F until each row's largest entry is about 1 (Ruiz), lest Rᵀ·F·R absorb the weak sites. */
function evenOut({ data, rows, dtype }: Matrix): void {
  const { parts } = TRAITS[dtype];
  const [width, factors] = [rows * parts, new Float64Array(rows)];
  do {
    for (let i = 0; i < rows; i++) {
      let largest = 0;
      for (let at = i * width; at < (i + 1) * width; at++)
        largest = Math.max(largest, Math.abs(data[at]));
      factors[i] = 1 / Math.sqrt(largest || 1);
    }
    for (let i = 0; i < rows; i++) {
      for (let k = 0; k < width; k++)
        data[i * width + k] = data[i * width + k] * factors[i] * factors[k >> (parts - 1)];
    }
  } while (factors.some((factor) => factor > 2 || factor < 0.5));
}

/** An index of F for each particle, within its range. */
function settle(F: Matrix, ranges: readonly Range[]): Int32Array {
  const [{ dtype, rows: N }, n] = [F, ranges.length];
  const places = new Int32Array(n).fill(-1);
  if (n === 0) return places;
  // Invariant: G = F·R, and the walker's matrix is Rᵀ·G. The last two columns are for one step.
  const whole = lasting(dtype, N, n + 2);
  const G = whole.part(0, 0, N, n);
  const walker = new PfaffianUpdater(spread(F, ranges, G), { triangle: "lower" });
  const [column, row] = [0, 1].map(() => Matrix.zeros(n, 1, dtype));
  const isTaken = new Uint8Array(N);

  /** The best free site for particle i, and the size of the ratio. */
  const bestHop = (i: number): { place: number; size: number } => {
    const { start, end } = ranges[i];
    const [m, ratios] = [whole.part(0, n, n, 1), whole.part(start, n + 1, end - start, 1)];
    walker.inverseColumn(i, column.data);
    transfer(Block.of(column), m);
    reside(whole.store);
    multiply({ alpha: 1, A: G.part(start, 0, end - start, n), B: m }, 0, ratios);
    const best = { place: -1, size: -1 };
    for (let place = start; place < end; place++) {
      const size = isTaken[place] ? -1 : abs(ratios.get(place - start));
      if (size <= best.size) continue;
      best.place = place;
      best.size = size;
    }
    return best;
  };

  // Each later hop at least doubles |Pf|, so they come to an end.
  for (let i = 0, unmoved = 0; unmoved < n; i = (i + 1) % n) {
    const { place, size } = bestHop(i);
    unmoved++;
    if (places[i] >= 0 && size <= WORTHWHILE) continue;
    transfer(G.row(place), Block.of(row));
    row.set(i, 0, 0);
    walker.propose(i, row.data);
    walker.accept();
    transfer(Block.of(F).column(place), G.column(i));
    if (places[i] >= 0) isTaken[places[i]] = 0;
    isTaken[place] = 1;
    places[i] = place;
    unmoved = 1;
  }
  return places;
}

/** Puts F·R into G, and returns Rᵀ·F·R. R's columns are about 1 long. */
function spread(F: Matrix, ranges: readonly Range[], G: Block): Matrix {
  const R = Matrix.zeros(F.rows, ranges.length, F.dtype);
  for (const [i, { start, end }] of ranges.entries()) {
    for (let place = start; place < end; place++)
      R.set(place, i, probe(place, i) / Math.sqrt(end - start));
  }
  const compute = (): Matrix => {
    multiply({ alpha: 1, A: Block.of(F), B: Block.of(R) }, 0, G);
    return resultMatrix(F.dtype, R.columns, R.columns, (A) =>
      multiply({ alpha: 1, A: Block.of(R).transposed(), B: G }, 0, A),
    );
  };
  return repeatable(() => withScratch(compute));
}
