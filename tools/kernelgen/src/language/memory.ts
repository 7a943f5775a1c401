import type { Operation } from "../print/printer";
import { machine, printer, times } from "./context";
import { Element, Splat } from "./elements";
import { emit, Int, type IntLike, int, Lanes, Real } from "./values";

/** An address: a local plus a constant number of bytes, which folds into the instruction. */
export class Pointer {
  constructor(
    private readonly code: string,
    private readonly bytes = 0,
  ) {}

  /** The address `count` elements on. */
  at(count: IntLike): Pointer {
    const { elementBytes } = machine();
    if (typeof count === "number") return new Pointer(this.code, this.bytes + count * elementBytes);
    const moved = emit("pointer", "pointer.add", this.code, count.mul(elementBytes).code);
    return new Pointer(moved, this.bytes);
  }

  variable(): Pointer {
    return new Pointer(emit("pointer", "pointer.add", this.code, int(this.bytes).code));
  }

  /** Moves a variable on by `count` elements. */
  advance(count: IntLike): void {
    const step = int(count).mul(machine().elementBytes);
    printer().assign(this.code, emit("pointer", "pointer.add", this.code, step.code));
  }

  /** How many elements this lies past the last vector boundary. */
  misalignment(): Int {
    const { vectorBytes, elementBytes } = machine();
    const lowBits = new Int(emit("int", "pointer.lowBits", ...this.address()));
    return lowBits.and(vectorBytes - 1).div(elementBytes);
  }

  get(): Element {
    const load = (part: number): Real => new Real(emit("real", "real.load", ...this.address(part)));
    return new Element(times(machine().parts, load));
  }

  put(x: Element): void {
    for (const [part, value] of x.parts.entries()) {
      this.effect("real.store", ...this.address(part), value.code);
    }
  }

  /** One part of this element in every lane. */
  splatPart(part: number): Lanes {
    return new Lanes(emit("lanes", "lanes.loadSplat", ...this.address(part)));
  }

  splat(): Splat {
    return new Splat(times(machine().parts, (part) => this.splatPart(part)));
  }

  /** Lanes outside `mask` are not read, and become zero. */
  load(mask?: Int): Lanes {
    if (mask === undefined) return new Lanes(emit("lanes", "lanes.load", ...this.address()));
    return new Lanes(emit("lanes", "lanes.loadMasked", ...this.address(), mask.code));
  }

  /** Lanes outside `mask` are not written. */
  store(v: Lanes, mask?: Int): void {
    if (mask === undefined) this.effect("lanes.store", ...this.address(), v.code);
    else this.effect("lanes.storeMasked", ...this.address(), mask.code, v.code);
  }

  /** A hint, valid for any address. */
  prefetch(level: "L1" | "L2" = "L1"): void {
    this.effect(level === "L1" ? "pointer.prefetch" : "pointer.prefetchFar", ...this.address());
  }

  private address(part = 0): [string, string] {
    return [this.code, String(this.bytes + part * machine().realBytes)];
  }

  private effect(operation: Operation, ...operands: string[]): void {
    printer().statement(printer().templates[operation](...operands));
  }
}

/** The mask of elements `first` up to `end` of a vector. Both may lie outside the vector. */
export function maskOf(first: IntLike, end: IntLike): Int {
  const { width, parts } = machine();
  const bit = (element: IntLike): Int => int(1).shl(int(element).max(0).min(width).mul(parts));
  return bit(end).sub(bit(first)).max(0);
}

/** A strided matrix. A vector is a matrix with one column. */
export class Operand {
  constructor(
    readonly origin: Pointer,
    readonly rows: Int,
    readonly columns: Int,
    readonly rowStride: Int | 1,
    readonly columnStride: Int,
  ) {}

  at(i: IntLike, j: IntLike = 0): Pointer {
    const column = j === 0 ? this.origin : this.origin.at(this.columnStride.mul(j));
    return column.at(this.rowStride === 1 || i === 0 ? i : this.rowStride.mul(i));
  }

  /** The `rows` × `columns` part that starts at (i, j). */
  part(i: IntLike, j: IntLike, rows: IntLike, columns: IntLike): Operand {
    return new Operand(this.at(i, j), int(rows), int(columns), this.rowStride, this.columnStride);
  }

  transposed(): Operand {
    const { origin, rows, columns, rowStride, columnStride } = this;
    return new Operand(origin, columns, rows, columnStride, int(rowStride));
  }

  /** The same matrix, where its row stride is known to be 1. */
  contiguous(): Operand {
    return new Operand(this.origin, this.rows, this.columns, 1, this.columnStride);
  }

  hasContiguousColumns(): Int {
    return int(this.rowStride).eq(1).or(this.rows.le(1));
  }

  /** Whether this has at least so many rows and columns. */
  holds(rows: IntLike, columns: IntLike = 1): Int {
    return this.rows.ge(rows).and(this.columns.ge(columns));
  }
}
