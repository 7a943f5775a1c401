import type { Matrix } from "@ltlt/kernels";
import { logPfaffian } from "@ltlt/pfaffian";
import { checkLogarithm, type Logarithm } from "./checks";
import { seededRandom } from "./numbers";

/** Moves are accepted blindly, so a walk passes through ill-conditioned matrices. */
const TOLERANCE = 1e-6;

/** n particles on the sites of a pairing matrix, by default on half of them. */
export class Particles {
  /** The occupied sites, particle by particle, and then the empty ones. */
  readonly sites: Int32Array;
  count: number;
  private readonly random = seededRandom(1);

  constructor(
    private readonly F: Matrix,
    count = F.rows / 2,
  ) {
    this.count = count;
    this.sites = new Int32Array(F.rows).map((_, site) => site);
  }

  /** One of the first `count − spare` particles. */
  anyParticle(spare = 0): number {
    return Math.floor(this.random() * (this.count - spare));
  }

  anyHole(spare = 0): number {
    return this.count + Math.floor(this.random() * (this.sites.length - this.count - spare));
  }

  swap(a: number, b: number): void {
    const site = this.sites[a];
    this.sites[a] = this.sites[b];
    this.sites[b] = site;
  }

  /** Particle i's row of F[sites, sites]. */
  gather(i: number, row: Float64Array): Float64Array {
    const { sites } = this;
    const { data } = this.F;
    const start = sites[i] * sites.length;
    for (let j = 0; j < row.length; j++) row[j] = data[start + sites[j]];
    return row;
  }

  matrix(): Float64Array[] {
    return Array.from({ length: this.count }, (_, i) =>
      this.gather(i, new Float64Array(this.count)),
    );
  }

  check(got: Logarithm): void {
    checkLogarithm(got, logPfaffian(this.matrix()), TOLERANCE);
  }
}
