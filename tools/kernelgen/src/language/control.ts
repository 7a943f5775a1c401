import { machine, printer, times } from "./context";
import type { Pointer } from "./memory";
import { type Int, type IntLike, int, type Lanes } from "./values";

export function when(condition: Int, then: () => void, otherwise?: () => void): void {
  printer().branch(condition.code, then, otherwise);
}

export function repeatWhile(condition: () => Int, body: () => void): void {
  printer().loop(() => condition().code, body);
}

/** Returns from the kernel. */
export function leave(result: IntLike): void {
  printer().leave(int(result).code);
}

/** i = from, from + step, … while i < to. */
export function loop(from: IntLike, to: IntLike, body: (i: Int) => void, step: IntLike = 1): void {
  const i = int(from).variable();
  repeatWhile(
    () => i.lt(to),
    () => {
      body(i);
      i.set(i.add(step));
    },
  );
}

/** One vector's worth of rows, which starts at `row + shift`. At an edge only `mask` counts. */
export class Span {
  constructor(
    readonly row: Int,
    readonly shift: number,
    readonly mask?: Int,
  ) {}

  /** This span's rows of the column that starts at `top`. */
  load = (top: Pointer): Lanes => top.at(this.row).at(this.shift).load(this.mask);
  store = (top: Pointer, v: Lanes): void => top.at(this.row).at(this.shift).store(v, this.mask);
}

export interface Rows {
  readonly from: IntLike;
  readonly to: IntLike;
  /**
   * The column whose accesses shall be aligned. Without it, vectors start at multiples of their
   * width, so that the order of a sum never depends on an address.
   */
  readonly alignTo?: Pointer;
}

/** Covers `rows` with groups of up to `unroll` vectors. Only the edges use masks. */
export function sweepGroups(rows: Rows, unroll: number, body: (spans: Span[]) => void): void {
  const { width, parts, hasMasks } = machine();
  const [from, to] = [int(rows.from), int(rows.to)];
  const i = from.sub(rows.alignTo?.at(from).misalignment() ?? from.and(width - 1)).variable();
  const step = (count: number, isEdge: boolean): void => {
    // `maskOf`, without the bounds that hold anyway: from − width < i < to.
    const bit = (element: Int): Int => int(1).shl(element.mul(parts));
    const mask = (shift: number): Int =>
      shift > 0
        ? bit(to.sub(i).sub(shift).max(0).min(width)).sub(1)
        : bit(to.sub(i).min(width))
            .sub(bit(from.sub(i).max(0)))
            .max(0);
    body(times(count, (k) => new Span(i, k * width, isEdge ? mask(k * width) : undefined)));
    i.set(i.add(count * width));
  };
  const fits = (count: number): Int => i.ge(from).and(i.add(count * width).le(to));
  const edge = (): void => {
    if (unroll === 1) step(1, true);
    else if (hasMasks) {
      // The fewest vectors that reach the end, in steps of two.
      const atMost = (count: number): void => {
        if (count <= 2) step(count, true);
        else
          when(
            i.add((count - 2) * width).lt(to),
            () => step(count, true),
            () => atMost(count - 2),
          );
      };
      when(
        i.add(width).lt(to),
        () => atMost(unroll),
        () => step(1, true),
      );
    } else {
      when(
        fits(1),
        () => step(1, false),
        () => step(1, true),
      );
    }
  };
  repeatWhile(
    () => i.lt(to),
    () => {
      repeatWhile(
        () => fits(unroll),
        () => step(unroll, false),
      );
      when(i.lt(to), edge);
    },
  );
}

/** Covers `rows` one vector at a time. */
export function sweep(rows: Rows, body: (span: Span) => void): void {
  sweepGroups(rows, 1, ([span]) => body(span));
}
