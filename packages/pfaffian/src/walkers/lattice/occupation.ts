import { LtltError } from "@ltlt/matrix";
import { isIndex, isList, show } from "@ltlt/matrix/internal";

export const EMPTY = -1;

/** Which particle is on which site. */
export class Occupation {
  readonly sites: Int32Array;
  /** The particle on each site. */
  readonly occupants: Int32Array;

  constructor(sites: ArrayLike<number>, siteCount: number) {
    if (!isList(sites))
      throw new LtltError("SHAPE", `expected an array of sites, got ${show(sites)}`);
    this.occupants = new Int32Array(siteCount).fill(EMPTY);
    for (let index = 0; index < sites.length; index++) {
      const site = sites[index];
      checkNumber("site", site, siteCount, index);
      if (this.occupants[site] !== EMPTY) {
        const message = `particles ${this.occupants[site]} and ${index} are both on site ${site}`;
        throw new LtltError("SINGULAR", `the matrix is singular: ${message}`, { index });
      }
      this.occupants[site] = index;
    }
    this.sites = Int32Array.from(sites);
  }

  clone(): Occupation {
    return new Occupation(this.sites, this.occupants.length);
  }
}

/** Particles that move at once, and where they go. */
export class Relocation {
  count = 0;
  particles = new Int32Array(0);
  /** The sites that they go to; after `exchange`, those that they came from. */
  targets = new Int32Array(0);

  constructor(private readonly occupation: Occupation) {}

  /** Checks and takes the `count` places from `first` on of the two lists. */
  read(particles: ArrayLike<number>, sites: ArrayLike<number>, first: number, count: number): void {
    if (this.particles.length < count)
      [this.particles, this.targets] = [new Int32Array(count), new Int32Array(count)];
    const { occupation } = this;
    this.count = count;
    for (let k = 0; k < count; k++) {
      const particle = particles[first + k];
      checkNumber("particle", particle, occupation.sites.length, first + k);
      checkNumber("site", sites[first + k], occupation.occupants.length, first + k);
      if (this.isAmongFirst(k, particle)) {
        throw new LtltError("SHAPE", `particle ${particle} is in one move twice`, {
          index: first + k,
        });
      }
      this.particles[k] = particle;
      this.targets[k] = sites[first + k];
    }
  }

  /** Whether two particles would share a site. */
  collides(): boolean {
    const { count, targets } = this;
    const { occupants } = this.occupation;
    for (let k = 0; k < count; k++) {
      for (let other = 0; other < k; other++) if (targets[other] === targets[k]) return true;
      const occupant = occupants[targets[k]];
      if (occupant !== EMPTY && !this.isAmongFirst(count, occupant)) return true;
    }
    return false;
  }

  /** Moves the particles. A second call moves them back. */
  exchange(): void {
    const { particles, targets, count } = this;
    const { sites, occupants } = this.occupation;
    for (let k = 0; k < count; k++) occupants[sites[particles[k]]] = EMPTY;
    for (let k = 0; k < count; k++) {
      const site = targets[k];
      targets[k] = sites[particles[k]];
      sites[particles[k]] = site;
      occupants[site] = particles[k];
    }
  }

  private isAmongFirst(count: number, particle: number): boolean {
    for (let k = 0; k < count; k++) if (this.particles[k] === particle) return true;
    return false;
  }
}

export function checkNumber(what: string, value: number, count: number, index: number): void {
  if (isIndex(value, count)) return;
  const message = `expected a ${what} from 0 to ${count - 1} at place ${index} of the list, got ${show(value)}`;
  throw new LtltError("SHAPE", message, { index });
}
