import type { Kind, Operation } from "../print/printer";
import { machine, printer, times } from "./context";

/** Writes down one operation and returns the local that holds its result. */
export function emit(kind: Kind, operation: Operation, ...operands: string[]): string {
  return printer().define(kind, printer().templates[operation](...operands));
}

/** A value of the generated program. Only the result of `variable()` may be `set`. */
abstract class Value {
  constructor(readonly code: string) {}

  protected assign(value: Value): void {
    printer().assign(this.code, value.code);
  }
}

export type IntLike = Int | number;

export function int(x: IntLike): Int {
  return typeof x === "number" ? new Int(printer().literal("int", x)) : x;
}

/** An integer, a truth value or a lane mask. */
export class Int extends Value {
  variable = (): Int => new Int(printer().define("int", this.code));
  set = (x: IntLike): void => this.assign(int(x));
  add = (x: IntLike): Int => this.with("int.add", x);
  sub = (x: IntLike): Int => this.with("int.sub", x);
  mul = (x: IntLike): Int => this.with("int.mul", x);
  div = (x: IntLike): Int => this.with("int.div", x);
  min = (x: IntLike): Int => this.with("int.min", x);
  max = (x: IntLike): Int => this.with("int.max", x);
  and = (x: IntLike): Int => this.with("int.and", x);
  or = (x: IntLike): Int => this.with("int.or", x);
  shl = (x: IntLike): Int => this.with("int.shl", x);
  lt = (x: IntLike): Int => this.with("int.lt", x);
  le = (x: IntLike): Int => this.with("int.le", x);
  eq = (x: IntLike): Int => this.with("int.eq", x);
  gt = (x: IntLike): Int => int(x).lt(this);
  ge = (x: IntLike): Int => int(x).le(this);
  not = (): Int => this.eq(0);
  lowestBit = (): Int => new Int(emit("int", "int.lowestBit", this.code));
  toReal = (): Real => new Real(emit("real", "real.fromInt", this.code));
  /** `this ? a : b` */
  choose = (a: IntLike, b: IntLike): Int =>
    new Int(emit("int", "int.select", this.code, int(a).code, int(b).code));
  chooseReal = (a: RealLike, b: RealLike): Real =>
    new Real(emit("real", "real.select", this.code, real(a).code, real(b).code));

  private with(operation: Operation, x: IntLike): Int {
    return new Int(emit("int", operation, this.code, int(x).code));
  }
}

export type RealLike = Real | number;

export function real(x: RealLike): Real {
  return typeof x === "number" ? new Real(printer().literal("real", x)) : x;
}

/** A real number in the precision of the element type. */
export class Real extends Value {
  variable = (): Real => new Real(printer().define("real", this.code));
  set = (x: RealLike): void => this.assign(real(x));
  add = (x: RealLike): Real => this.with("real.add", x);
  sub = (x: RealLike): Real => this.with("real.sub", x);
  mul = (x: RealLike): Real => this.with("real.mul", x);
  div = (x: RealLike): Real => this.with("real.div", x);
  /** Ignores a NaN in `x`, and keeps one in `this`. */
  max = (x: RealLike): Real => this.with("real.max", x);
  neg = (): Real => this.with("real.neg");
  abs = (): Real => this.with("real.abs");
  sqrt = (): Real => this.with("real.sqrt");
  lt = (x: RealLike): Int => this.compare("real.lt", x);
  le = (x: RealLike): Int => this.compare("real.le", x);
  eq = (x: RealLike): Int => this.compare("real.eq", x);
  gt = (x: RealLike): Int => real(x).lt(this);
  isFinite = (): Int => this.mul(0).eq(0);
  toInt = (): Int => new Int(emit("int", "int.fromReal", this.code));
  splat = (): Lanes => new Lanes(emit("lanes", "lanes.splat", this.code));

  private with(operation: Operation, ...others: RealLike[]): Real {
    return new Real(emit("real", operation, this.code, ...others.map((x) => real(x).code)));
  }

  private compare(operation: Operation, x: RealLike): Int {
    return new Int(emit("int", operation, this.code, real(x).code));
  }
}

/** A vector register of reals. Complex elements lie in it interleaved. */
export class Lanes extends Value {
  /** A constant whose lane k is `value(k)`. */
  static of(value: (lane: number) => number): Lanes {
    const literal = printer().lanesLiteral(times(machine().laneCount, value));
    return new Lanes(printer().define("lanes", literal));
  }

  static zero = (): Lanes => Lanes.of(() => 0);

  variable = (): Lanes => new Lanes(printer().define("lanes", this.code));
  set = (x: Lanes): void => this.assign(x);
  add = (x: Lanes): Lanes => this.with("lanes.add", x);
  sub = (x: Lanes): Lanes => this.with("lanes.sub", x);
  mul = (x: Lanes): Lanes => this.with("lanes.mul", x);
  div = (x: Lanes): Lanes => this.with("lanes.div", x);
  /** Ignores a NaN in `x`, and keeps one in `this`. */
  max = (x: Lanes): Lanes => this.with("lanes.max", x);
  abs = (): Lanes => this.with("lanes.abs");
  /** this + a·b, fused where the target can. */
  plusProduct = (a: Lanes, b: Lanes): Lanes => a.with("lanes.mulAdd", b, this);
  minusProduct = (a: Lanes, b: Lanes): Lanes => a.with("lanes.mulSub", b, this);
  /** This in the lanes of `mask`, and `other` in the rest. */
  where = (mask: Int, other: Lanes): Lanes =>
    new Lanes(emit("lanes", "lanes.blend", mask.code, this.code, other.code));
  equalMask = (x: Lanes): Int => new Int(emit("int", "lanes.equalMask", this.code, x.code));
  lane = (k: number): Real => new Real(printer().define("real", printer().lane(this.code, k)));

  /** Lane k becomes lane `pick(k)` of this and `other` laid end to end. */
  shuffle(pick: (lane: number) => number, other: Lanes = this): Lanes {
    const picks = times(machine().laneCount, pick);
    return new Lanes(printer().define("lanes", printer().shuffle(this.code, other.code, picks)));
  }

  /** Combines all lanes that are a multiple of `period` apart; each ends up with the result. */
  fold(combine: (a: Lanes, b: Lanes) => Lanes, period = 1): Lanes {
    let folded: Lanes = this;
    for (let gap = machine().laneCount / 2; gap >= period; gap /= 2) {
      folded = combine(
        folded,
        folded.shuffle((k) => k ^ gap),
      );
    }
    return folded;
  }

  private with(operation: Operation, ...others: Lanes[]): Lanes {
    return new Lanes(emit("lanes", operation, this.code, ...others.map((x) => x.code)));
  }
}
