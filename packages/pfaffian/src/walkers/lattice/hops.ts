import { LtltError } from "@ltlt/matrix";
import { Columns, putMinusUnit } from "../core/columns";
import { checkRatio, type Move } from "../core/move";
import { SmallSystem } from "../core/small-system";
import { checkNumber, EMPTY, type LatticeState } from "./state";

/**
 * Particles that move at once. What counts is the sites o that become empty and the sites s that
 * fill: the ratio is ±Pf(K[S, S]) for S = (o₁, s₁, o₂, s₂, …), and K is swept on all of S together,
 * since a single hop's ratio may be zero.
 */
export class Hops implements Move {
  re = 1;
  im = 0;
  private count = 0;
  private particles = new Int32Array(0);
  /** The sites that they go to; after `change`, those that they came from. */
  private targets = new Int32Array(0);
  private isFollowed = new Uint8Array(0);
  private changed = new Int32Array(0);
  private changedCount = 0;
  private readonly system: SmallSystem;
  private readonly room: Columns;

  constructor(private readonly state: LatticeState) {
    this.system = new SmallSystem(state.table.dtype);
    this.room = new Columns(state.table.dtype);
  }

  /** The move that the `count` places from `first` on of the two lists describe. */
  propose(
    particles: ArrayLike<number>,
    sites: ArrayLike<number>,
    first: number,
    count: number,
  ): this {
    this.read(particles, sites, first, count);
    const sign = this.findChanges();
    const { changed, changedCount, system } = this;
    const { table } = this.state;
    if (sign === 0 || changedCount === 0) {
      this.re = sign;
      this.im = 0;
      return this;
    }
    if (changedCount === 2) {
      table.read(changed[0], changed[1]);
      this.re = sign * table.re;
      this.im = sign * table.im;
      checkRatio(this.re, this.im);
      return this;
    }
    system.reset(changedCount);
    for (let a = 0; a < changedCount; a++) {
      for (let b = a + 1; b < changedCount; b++) {
        table.read(changed[a], changed[b]);
        system.set(a, b, table.re, table.im);
      }
    }
    system.evaluate();
    this.re = sign * system.re;
    this.im = sign * system.im;
    checkRatio(this.re, this.im);
    return this;
  }

  prepare(): number {
    return this.changedCount > 2 ? this.system.invert() : 1;
  }

  change(): void {
    const { particles, targets, count } = this;
    const { sites, occupants } = this.state;
    for (let k = 0; k < count; k++) occupants[sites[particles[k]]] = EMPTY;
    for (let k = 0; k < count; k++) {
      const site = targets[k];
      targets[k] = sites[particles[k]];
      sites[particles[k]] = site;
      occupants[site] = particles[k];
    }
  }

  undo(): void {
    this.change();
  }

  updateDerived(): void {
    const { changed, changedCount } = this;
    const { table } = this.state;
    if (changedCount === 2) table.hop(changed[0], changed[1]);
    if (changedCount <= 2) return;
    const Y = this.room.take(table.order, changedCount);
    for (let c = 0; c < changedCount; c++) table.column(changed[c], Y.column(c));
    for (let c = 0; c < changedCount; c++) {
      table.clear(changed[c]);
      putMinusUnit(Y, changed[c], c);
    }
    this.system.addTo(table, Y);
  }

  private read(
    particles: ArrayLike<number>,
    sites: ArrayLike<number>,
    first: number,
    count: number,
  ): void {
    if (this.particles.length < count) {
      [this.particles, this.targets, this.changed] = [1, 1, 2].map(
        (times) => new Int32Array(times * count),
      );
      this.isFollowed = new Uint8Array(count);
    }
    const { state } = this;
    this.count = count;
    for (let k = 0; k < count; k++) {
      const particle = particles[first + k];
      checkNumber("particle", particle, state.sites.length, first + k);
      checkNumber("site", sites[first + k], state.table.order, first + k);
      if (this.placeOf(particle, k) >= 0) {
        throw new LtltError("SHAPE", `particle ${particle} is in one move twice`, {
          index: first + k,
        });
      }
      this.particles[k] = particle;
      this.targets[k] = sites[first + k];
      this.isFollowed[k] = 0;
    }
  }

  private placeOf(particle: number, end: number): number {
    for (let k = 0; k < end; k++) if (this.particles[k] === particle) return k;
    return -1;
  }

  /**
   * Follows each particle to the site of the next. Such a chain is one hop, from its first site to
   * its last, times −1 for each particle after the first; a closed one has that sign alone.
   * Returns the sign, which is 0 if two particles would share a site.
   */
  private findChanges(): number {
    const { count, particles, targets, isFollowed, changed } = this;
    const { sites, occupants } = this.state;
    this.changedCount = 0;
    for (let k = 0; k < count; k++) {
      for (let other = 0; other < k; other++) if (targets[other] === targets[k]) return 0;
      if (occupants[targets[k]] !== EMPTY && this.placeOf(occupants[targets[k]], count) < 0)
        return 0;
    }
    let sign = 1;
    // Open chains are followed back from their ends, and whatever is left is closed.
    for (let pass = 0; pass < 2; pass++) {
      for (let last = 0; last < count; last++) {
        if (isFollowed[last] || (pass === 0 && occupants[targets[last]] !== EMPTY)) continue;
        let k = last;
        isFollowed[k] = 1;
        for (let before = 0; before < count; before++) {
          if (isFollowed[before] || targets[before] !== sites[particles[k]]) continue;
          isFollowed[before] = 1;
          sign = -sign;
          k = before;
          before = -1;
        }
        if (pass === 1) continue;
        changed[this.changedCount++] = sites[particles[k]];
        changed[this.changedCount++] = targets[last];
      }
    }
    return sign;
  }
}
