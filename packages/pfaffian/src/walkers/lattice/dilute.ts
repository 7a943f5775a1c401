// Few particles on many sites: only F[x, x]⁻¹ is kept, and a hop replaces a row of F[x, x].
import type { Storage } from "@ltlt/matrix";
import { allocateStorage } from "@ltlt/matrix/internal";
import type { Table } from "../core/table";
import { RowMove } from "../rows/row-move";
import { RowsMove } from "../rows/rows-move";
import { MatrixState } from "../rows/state";
import type { Lattice, LatticeMove } from "./lattice";
import { type Occupation, Relocation } from "./occupation";
import type { Pairing } from "./pairing";

/** The table's given matrix is F[x, x], for the particles' sites x. Clones share F. */
export class DiluteState extends MatrixState implements Lattice {
  constructor(
    table: Table,
    readonly pairing: Pairing,
    readonly occupation: Occupation,
  ) {
    super(table, 0);
  }

  get particlePlaces(): Int32Array {
    return this.places;
  }

  newMove(): LatticeMove {
    return new DiluteHops(this);
  }

  override clone(): DiluteState {
    return new DiluteState(this.table.clone(), this.pairing, this.occupation.clone());
  }
}

class DiluteHops implements LatticeMove {
  re = 1;
  im = 0;
  private readonly relocation: Relocation;
  /** The particles that do not stay, and their new rows. */
  private readonly moving: number[] = [];
  private readonly rows: Storage[] = [];
  private readonly spareRows: Storage[] = [];
  private readonly one: RowMove;
  private readonly several: RowsMove;
  /** Undefined if no row changes. */
  private rowMove: RowMove | RowsMove | undefined;

  constructor(private readonly state: DiluteState) {
    this.relocation = new Relocation(state.occupation);
    this.one = new RowMove(state);
    this.several = new RowsMove(state);
  }

  propose(
    particles: ArrayLike<number>,
    sites: ArrayLike<number>,
    first: number,
    count: number,
  ): this {
    const { relocation, moving, rows } = this;
    relocation.read(particles, sites, first, count);
    const collides = relocation.collides();
    this.rowMove = undefined;
    if (!collides && this.gatherRows() > 0) {
      this.state.table.enter();
      this.rowMove =
        moving.length === 1
          ? this.one.propose(moving[0], rows[0])
          : this.several.replace(moving, rows);
    }
    this.re = this.rowMove?.re ?? +!collides;
    this.im = this.rowMove?.im ?? 0;
    return this;
  }

  prepare(): number {
    return this.rowMove?.prepare() ?? 1;
  }

  change(): void {
    this.rowMove?.change();
    this.relocation.exchange();
  }

  undo(): void {
    this.rowMove?.undo();
    this.relocation.exchange();
  }

  updateDerived(): void {
    this.rowMove?.updateDerived();
  }

  /** Fills `moving` and `rows`, and returns their length. */
  private gatherRows(): number {
    const { moving, rows, spareRows } = this;
    const { count, particles, targets } = this.relocation;
    const { pairing, occupation, table } = this.state;
    const { sites } = occupation;
    let length = 0;
    for (let k = 0; k < count; k++) {
      if (targets[k] === sites[particles[k]]) continue;
      spareRows[length] ??= allocateStorage(table.dtype, sites.length);
      const row = pairing.gather(targets[k], sites, spareRows[length]);
      for (let other = 0; other < count; other++)
        pairing.put(targets[k], targets[other], row, particles[other]);
      moving[length] = particles[k];
      rows[length++] = row;
    }
    if (moving.length > length) moving.length = rows.length = length;
    return length;
  }
}
