import { Columns, putMinusUnit } from "../core/columns";
import { checkRatio } from "../core/move";
import { SmallSystem } from "../core/small-system";
import type { LatticeMove } from "./lattice";
import { EMPTY, Relocation } from "./occupation";
import type { LatticeState } from "./state";

/**
 * Particles that move at once. What counts is the sites o that become empty and the sites s that
 * fill: the ratio is ±Pf(K[S, S]) for S = (o₁, s₁, o₂, s₂, …), and K is swept on all of S together,
 * since a single hop's ratio may be zero.
 */
export class Hops implements LatticeMove {
  re = 1;
  im = 0;
  private readonly relocation: Relocation;
  private isFollowed = new Uint8Array(0);
  private changed = new Int32Array(0);
  private changedCount = 0;
  private readonly system: SmallSystem;
  private readonly room: Columns;

  constructor(private readonly state: LatticeState) {
    this.relocation = new Relocation(state.occupation);
    this.system = new SmallSystem(state.table.dtype);
    this.room = new Columns(state.table.dtype);
  }

  propose(
    particles: ArrayLike<number>,
    sites: ArrayLike<number>,
    first: number,
    count: number,
  ): this {
    this.relocation.read(particles, sites, first, count);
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
    this.relocation.exchange();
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

  /**
   * Follows each particle to the site of the next. Such a chain is one hop, from its first site to
   * its last, times −1 for each particle after the first; a closed one has that sign alone.
   * Returns the sign, which is 0 if two particles would share a site.
   */
  private findChanges(): number {
    const { count, particles, targets } = this.relocation;
    const { sites, occupants } = this.state.occupation;
    this.changedCount = 0;
    if (this.relocation.collides()) return 0;
    if (this.isFollowed.length < count)
      [this.isFollowed, this.changed] = [new Uint8Array(count), new Int32Array(2 * count)];
    const { isFollowed, changed } = this;
    for (let k = 0; k < count; k++) isFollowed[k] = 0;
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
