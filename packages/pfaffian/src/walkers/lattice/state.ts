import { largestEntry, trustedInverse, Wide } from "@ltlt/factor/internal";
import {
  type Block,
  copy,
  gatherSkew,
  lasting,
  mirrorSkew,
  multiply,
  STRICTLY_LOWER,
  scratch,
} from "@ltlt/kernels/internal";
import { LtltError, type Storage } from "@ltlt/matrix";
import { planesRung } from "@ltlt/sparse/internal";
import type { Table } from "../core/table";
import { Hops } from "./hops";
import type { Lattice } from "./lattice";
import { EMPTY, type Occupation } from "./occupation";

/**
 * Particles on sites x, with the others, e, empty. The table's given matrix is F. With M = F[x, x]⁻¹
 * and B = F[x, e], its derived one is K[x, x] = M, K[x, e] = M·B and K[e, e] = F[e, e] + Bᵀ·M·B.
 */
export class LatticeState implements Lattice {
  /** F times the probe. */
  private image: Block | undefined;

  constructor(
    readonly table: Table,
    /** F's largest entry. */
    private readonly largest: number,
    readonly occupation: Occupation,
  ) {}

  get particlePlaces(): Int32Array {
    return this.occupation.sites;
  }

  newMove(): Hops {
    return new Hops(this);
  }

  clone(): LatticeState {
    return new LatticeState(this.table.clone(), this.largest, this.occupation.clone());
  }

  refactor(): Wide {
    const { table } = this;
    const { sites, occupants } = this.occupation;
    const [N, n] = [table.order, sites.length];
    // K is made with the particles first, in their order, and the empty sites after them.
    const sequence = new Int32Array(N);
    sequence.set(sites);
    for (let site = 0, next = n; site < N; site++)
      if (occupants[site] === EMPTY) sequence[next++] = site;
    const [K, list] = [scratch(table.dtype, N, N), scratch(table.dtype, N)];
    for (let k = 0; k < N; k++) list.set(k, 0, sequence[k]);
    if (N > 0) gatherSkew(table.full("given"), list, K);
    const pfaffian = n === 0 ? new Wide(1) : sweep(K, n);
    if (!Number.isFinite(largestEntry(K))) {
      throw new LtltError(
        "NOT_FINITE",
        `the ratios overflow ${table.dtype}; scale the pairing matrix`,
      );
    }
    for (let k = 0; k < N; k++) list.set(sequence[k], 0, k);
    if (N > 0) gatherSkew(K, list, table.M);
    return pfaffian;
  }

  /** If K·(p, q) = (y, z), on x and on e, then F·(y, −q) = (p, −z). */
  residual(probe: Block, product: Block): void {
    const { table } = this;
    const { occupants } = this.occupation;
    const { parts } = table;
    const forEachEmpty = (visit: (data: Storage, a: number, b: number) => void): void => {
      const { data } = probe.store;
      for (let at = 0; at < table.order * parts; at++) {
        if (occupants[at >> (parts - 1)] === EMPTY)
          visit(data, probe.offset * parts + at, product.offset * parts + at);
      }
    };
    // This makes F·q about as large as p.
    const scale = this.scale();
    forEachEmpty((data, a) => {
      data[a] *= scale;
    });
    table.times(1, probe, product);
    forEachEmpty((data, a, b) => {
      const q = data[a];
      data[a] = -data[b];
      data[b] = -q;
    });
    table.addGivenTimes(-1, product, probe);
  }

  /** The same identity from its other end, with (y, −q) as the probe. F never changes, so this takes one product. */
  transposedResidual(probe: Block, product: Block): void {
    const { table } = this;
    const { occupants } = this.occupation;
    const { dtype, order, parts } = table;
    if (this.image === undefined) {
      const image = lasting(dtype, order);
      table.addGivenTimes(1, probe, image);
      this.image = image;
    }
    const [image, mixed] = [this.image.store.data, scratch(dtype, order)];
    const [w, v, y] = [probe, mixed, product].map(({ offset }) => offset * parts);
    const isEmpty = (at: number): boolean => occupants[at >> (parts - 1)] === EMPTY;
    for (let at = 0; at < order * parts; at++)
      mixed.store.data[v + at] = isEmpty(at) ? -probe.store.data[w + at] : image[at];
    table.times(1, mixed, product);
    const [{ data }, scale] = [probe.store, this.scale()];
    for (let at = 0; at < order * parts; at++) {
      const found = product.store.data[y + at];
      data[w + at] = isEmpty(at) ? (found + image[at]) * scale : found - data[w + at];
    }
  }

  /** About 1 / ‖F‖. */
  private scale(): number {
    return 1 / ((this.largest || 1) * Math.sqrt(this.table.order));
  }
}

/** Turns F, in a strict lower triangle whose first n indices are the particles, into K. Returns Pf(F[x, x]). */
function sweep(K: Block, n: number): Wide {
  const empty = K.rows - n;
  const { inverse: M, pfaffian } = trustedInverse(K.part(0, 0, n, n), planesRung);
  mirrorSkew(M);
  // Below the particles lies −Bᵀ, and there belongs Bᵀ·M.
  const [below, product] = [K.part(n, 0, empty, n), scratch(K.dtype, empty, n)];
  multiply({ alpha: -1, A: below, B: M }, 0, product);
  multiply(
    { alpha: -1, A: product, B: below.transposed() },
    1,
    K.part(n, n, empty, empty),
    STRICTLY_LOWER,
  );
  copy(product, below);
  copy(M, K.part(0, 0, n, n), STRICTLY_LOWER);
  return pfaffian;
}
