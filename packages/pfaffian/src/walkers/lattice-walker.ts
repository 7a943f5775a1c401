import type { LogPfaffian } from "@ltlt/factor";
import { backend } from "@ltlt/kernels/internal";
import {
  type Dtype,
  type DtypeOf,
  LtltError,
  Matrix,
  type MatrixInput,
  type Scalar,
  type Storage,
} from "@ltlt/matrix";
import {
  checkPositiveInteger,
  checkSquare,
  isList,
  isStorageOf,
  show,
} from "@ltlt/matrix/internal";
import { Alternating } from "./core/alternating";
import {
  Control,
  checkWalkerOptions,
  type UpdaterOptions,
  type WalkerStatistics,
} from "./core/control";
import { depthForRows, loadTable } from "./core/load";
import { scalarIn } from "./core/move";
import { selected } from "./core/select";
import { DiluteState } from "./lattice/dilute";
import type { Lattice, LatticeMove } from "./lattice/lattice";
import { Occupation } from "./lattice/occupation";
import { Pairing } from "./lattice/pairing";
import { LatticeState } from "./lattice/state";

/**
 * Follows Pf(F[sites, sites]) as particles hop, for a fixed pairing matrix F. Particle i is on
 * sites[i]. A call that throws leaves the walker as it was.
 */
export class LatticeWalker<
  Input extends MatrixInput = MatrixInput,
  D extends Dtype = DtypeOf<Input>,
> {
  readonly dtype: D;
  readonly #control: Control<Lattice>;
  readonly #hops = new Alternating((state: Lattice) => state.newMove());

  /** Reads F once. Throws `SINGULAR` if F[sites, sites] is singular, or so nearly that no ratio would have a right digit. */
  constructor(F: Input, sites: ArrayLike<number>, options: UpdaterOptions = {}) {
    const source: unknown = F;
    if (source instanceof LatticeWalker) {
      this.#control = source.#control.clone();
    } else {
      checkWalkerOptions(options);
      this.#control = new Control(stateOf(Matrix.from(F), sites, options), options.driftTolerance);
      this.#control.refactor();
    }
    this.dtype = this.#control.state.table.dtype as D;
  }

  /**
   * The Pfaffian's ratio if each of `particles` went to its entry of `sites`. It changes nothing, not
   * even a pending proposal. Two particles on one site give exactly 0.
   */
  ratio(particles: ArrayLike<number>, sites: ArrayLike<number>): Scalar<D> {
    return scalarIn(this.#control.state.table, this.#move(particles, sites));
  }

  /**
   * The ratios of many moves, each of which takes the next `particlesPerMove` entries of both lists.
   * Complex ones are interleaved. It fills `target`, if given.
   */
  ratios(
    particles: ArrayLike<number>,
    sites: ArrayLike<number>,
    particlesPerMove: number,
    target?: Float64Array,
  ): Float64Array {
    checkLists(particles, sites);
    checkPositiveInteger("particlesPerMove", particlesPerMove ?? null);
    const { parts } = this.#control.state.table;
    const count = particles.length / particlesPerMove;
    if (!Number.isInteger(count)) {
      throw new LtltError(
        "SHAPE",
        `expected a multiple of ${particlesPerMove} particles, got ${particles.length}`,
      );
    }
    const ratios = target ?? new Float64Array(count * parts);
    if (!isStorageOf("float64", ratios) || ratios.length < count * parts) {
      throw new LtltError(
        "SHAPE",
        `expected a Float64Array with room for ${count * parts} numbers, got ${show(target)}`,
      );
    }
    const move = this.#control.spare(this.#hops);
    for (let k = 0; k < count; k++) {
      move.propose(particles, sites, k * particlesPerMove, particlesPerMove);
      ratios[k * parts] = move.re + 0;
      if (parts === 2) ratios[2 * k + 1] = move.im + 0;
    }
    return ratios;
  }

  /** As `ratio`, and the move becomes the pending proposal. */
  propose(particles: ArrayLike<number>, sites: ArrayLike<number>): Scalar<D> {
    return this.#control.hold(this.#move(particles, sites));
  }

  /** Makes the proposed move. Throws `BAD_STATE` if there is none, and `SINGULAR` for a zero ratio. */
  accept(): void {
    this.#control.accept();
  }

  /** Drops the proposal, if there is one. */
  reject(): void {
    this.#control.reject();
  }

  /** Pf(F[sites, sites]), as a sign and a logarithm. */
  logPfaffian(): LogPfaffian<D> {
    return this.#control.logPfaffian();
  }

  /** A copy of each particle's site. */
  sites(): Int32Array {
    return this.#control.state.occupation.sites.slice();
  }

  /** G[p][q] = ∂ ln Pf / ∂F[p][q], where F[q][p] moves with it. It is zero unless both sites are occupied. */
  gradient(): Matrix<D> {
    const { table, occupation } = this.#control.state;
    const [{ sites }, N, { parts }] = [occupation, occupation.occupants.length, table];
    const G = Matrix.zeros(N, N, this.dtype);
    const [occupied, whole]: Storage[] = [this.occupiedGradient().data, G.data];
    for (let i = 0, at = 0; i < sites.length; i++) {
      for (let j = 0; j < sites.length; j++) {
        for (let part = 0; part < parts; part++)
          whole[(sites[i] * N + sites[j]) * parts + part] = occupied[at++];
      }
    }
    return G;
  }

  /** The part of `gradient()` that is not zero: entry (i, j) belongs to the sites of particles i and j. */
  occupiedGradient(): Matrix<D> {
    const { table, particlePlaces } = this.#control.state;
    return selected(table, "derived", particlePlaces, particlePlaces.length, -1);
  }

  /** An independent walker in the same state, without the pending proposal, and with no new factorization. */
  clone(): LatticeWalker<Input, D> {
    return new LatticeWalker(this as unknown as Input, []);
  }

  /** Computes the ratios and the Pfaffian afresh, from F and the sites. */
  refactor(): void {
    this.#control.refactor();
  }

  statistics(): WalkerStatistics {
    return this.#control.counts();
  }

  #move(particles: ArrayLike<number>, sites: ArrayLike<number>): LatticeMove {
    checkLists(particles, sites);
    return this.#control.spare(this.#hops).propose(particles, sites, 0, particles.length);
  }
}

/**
 * Whether to update all sites' ratios would take nearly twice as long as to replace a row. That
 * update is a matrix product, which gains more from wide vectors than the row's does.
 */
function isDilute(particles: number, sites: number): boolean {
  return sites > (backend().name === "native" ? 2.5 : 2) * particles + 64;
}

function stateOf(F: Matrix, sites: ArrayLike<number>, options: UpdaterOptions): Lattice {
  checkSquare(F.rows, F.columns);
  const occupation = new Occupation(sites, F.rows);
  if (isDilute(sites.length, F.rows)) {
    const pairing = new Pairing(F, options);
    const { table } = loadTable(pairing.on(occupation.sites), options, depthForRows(sites.length));
    return new DiluteState(table, pairing, occupation);
  }
  const depth = Math.max(8, Math.min(24, Math.ceil(F.rows / 32)));
  const { table, largest } = loadTable(F, options, depth);
  return new LatticeState(table, largest, occupation);
}

function checkLists(particles: unknown, sites: unknown): void {
  if (isList(particles) && isList(sites) && particles.length === sites.length) return;
  throw new LtltError(
    "SHAPE",
    `expected a site for each particle, got ${show(particles)} and ${show(sites)}`,
  );
}
