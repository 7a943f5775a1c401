import {
  type Block,
  copy,
  copyAllOut,
  multiply,
  pooledLike,
  STRICTLY_LOWER,
  solveLower,
  solveLowerTransposed,
  solveTriangular,
} from "@ltlt/kernels/internal";
import { type Range, range } from "../flame/ranges";

/** Wide enough for fast products, and narrow enough to leave out nearly all of the upper triangle. */
function panelWidth(order: number): number {
  return order <= 130 || order > 600 ? 128 : 64;
}

/** L[columns.start:, columns], of which the part on and above the diagonal is not read. */
interface Panel {
  readonly columns: Range;
  readonly entries: Block;
}

/** A unit lower triangular L, as panels of columns. */
export class PackedL {
  private constructor(
    private readonly order: number,
    private readonly panels: readonly Panel[],
  ) {}

  /**
   * A view of the L that a factorization has left in X, one column to the left of its place.
   * `firstColumn` is L's column 0, if it is not e₀.
   */
  static in(X: Block, firstColumn?: Block): PackedL {
    const n = X.rows;
    const panels: Panel[] =
      firstColumn && n > 0 ? [{ columns: range(0, 1), entries: firstColumn }] : [];
    for (let start = 1; start < n; start += panelWidth(n)) {
      const end = Math.min(n, start + panelWidth(n));
      panels.push({
        columns: range(start, end),
        entries: X.view(range(start, n), range(start - 1, end - 1)),
      });
    }
    return new PackedL(n, panels);
  }

  /** A copy in lasting memory, of about half a square. */
  kept(): PackedL {
    const views = this.panels.map(({ entries }) => entries);
    const rooms = pooledLike(views);
    copyAllOut(views, rooms, STRICTLY_LOWER);
    const panels = this.panels.map(({ columns }, k) => ({ columns, entries: rooms[k] }));
    return new PackedL(this.order, panels);
  }

  /** Writes L's first `count` columns, and the diagonal, into a matrix of zeros. */
  unpack(target: Block, count: number): void {
    for (const { columns, entries } of this.panels) {
      const wanted = range(columns.start, Math.min(columns.end, count));
      copy(entries, target.view(range(columns.start, this.order), wanted), STRICTLY_LOWER);
    }
    for (let j = 0; j < this.order; j++) target.set(j, j, 1);
  }

  /** Z := Z·L⁻ᵀ. If Z is upper triangular it stays so, and its zeros are skipped. */
  solveTransposed(Z: Block, isUpper = false): void {
    for (const panel of this.panels) {
      const { triangle, below, after } = this.split(panel);
      const rows = range(0, isUpper ? panel.columns.end : Z.rows);
      const solved = Z.view(rows, panel.columns);
      solveTriangular(
        triangle.transposed(),
        { isUpper: true, isUnit: true, isResultUpper: isUpper },
        solved,
      );
      multiply({ alpha: -1, A: solved, B: below.transposed() }, 1, Z.view(rows, after));
    }
  }

  /** Z := Z·L⁻¹ */
  solve(Z: Block): void {
    const rows = range(0, Z.rows);
    for (const panel of this.panels.toReversed()) {
      const { triangle, below, after } = this.split(panel);
      const unknown = Z.view(rows, panel.columns);
      multiply({ alpha: -1, A: Z.view(rows, after), B: below }, 1, unknown);
      solveTriangular(triangle, { isUpper: false, isUnit: true }, unknown);
    }
  }

  /** b := L⁻¹·b, for one contiguous vector. */
  forwards(b: Block): void {
    for (const { columns, entries } of this.panels)
      solveLower(entries, b.part(columns.start, 0, entries.rows, 1));
  }

  /** b := L⁻ᵀ·b, likewise. */
  backwards(b: Block): void {
    for (let k = this.panels.length - 1; k >= 0; k--) {
      const { columns, entries } = this.panels[k];
      solveLowerTransposed(entries, b.part(columns.start, 0, entries.rows, 1));
    }
  }

  private split({ columns, entries }: Panel): { triangle: Block; below: Block; after: Range } {
    const width = entries.columns;
    return {
      triangle: entries.part(0, 0, width, width),
      below: entries.part(width, 0, entries.rows - width, width),
      after: range(columns.end, this.order),
    };
  }
}
