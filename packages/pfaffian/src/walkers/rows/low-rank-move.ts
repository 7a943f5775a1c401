import { type Block, copy, STRICTLY_LOWER, skr2k } from "@ltlt/kernels/internal";
import type { Matrix } from "@ltlt/matrix";
import { Columns, Dot } from "../core/columns";
import { checkRatio, type Move } from "../core/move";
import { SmallSystem } from "../core/small-system";
import type { MatrixState } from "./state";

/** A + U·Vᵀ − V·Uᵀ. With Z = [u₁ v₁ u₂ v₂ …], Y = M·Z and S = Zᵀ·Y − J, where J pairs each u with its v. */
export class LowRankMove implements Move {
  re = 1;
  im = 0;
  private Z!: Block;
  private Y!: Block;
  /** Rounding makes this change the one that cannot be undone without a copy. */
  private backup: Block | undefined;
  private readonly room: Columns;
  private readonly backupRoom: Columns;
  private readonly system: SmallSystem;
  private readonly dot = new Dot();

  constructor(private readonly state: MatrixState) {
    this.room = new Columns(state.table.dtype);
    this.backupRoom = new Columns(state.table.dtype);
    this.system = new SmallSystem(state.table.dtype);
  }

  propose(U: Matrix, V: Matrix): this {
    const { system, dot } = this;
    const { table, places } = this.state;
    const [n, size] = [table.order, 2 * U.columns];
    const all = this.room.take(n, 2 * size);
    const [Z, Y] = [all.part(0, 0, n, size), all.part(0, size, n, size)];
    system.reset(size);
    for (let c = 0; c < size; c++) {
      for (let i = 0; i < n; i++) Z.set(places[i], c, (c % 2 === 0 ? U : V).get(i, c >> 1));
      if (n > 0) table.times(1, Z.column(c), Y.column(c));
      for (let b = 0; b < c; b++) {
        const unit = +(b % 2 === 0 && c === b + 1);
        dot.of(Z, b, Y, c);
        system.set(b, c, dot.re - unit, dot.im, dot.magnitude + unit);
      }
    }
    system.evaluate();
    this.re = (-1) ** U.columns * system.re;
    this.im = (-1) ** U.columns * system.im;
    checkRatio(this.re, this.im);
    this.Z = Z;
    this.Y = Y;
    return this;
  }

  prepare(): number {
    return this.system.invert();
  }

  change(mayBeUndone: boolean): void {
    const { given, order } = this.state.table;
    this.backup = mayBeUndone ? this.backupRoom.take(order, order).transposed() : undefined;
    if (this.backup) copy(given, this.backup, STRICTLY_LOWER);
    if (!this.Z.isEmpty) skr2k(1, this.Z.everyColumn(0, 2), this.Z.everyColumn(1, 2), 1, given);
  }

  undo(): void {
    if (this.backup) copy(this.backup, this.state.table.given, STRICTLY_LOWER);
  }

  updateDerived(): void {
    if (!this.Y.isEmpty) this.system.addTo(this.state.table, this.Y);
  }
}
