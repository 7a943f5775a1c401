import { machine, times } from "./context";
import { Lanes, type Real, type RealLike, real } from "./values";

// Real and complex arithmetic behind one interface, so that each kernel is written once.

/** One element: `[re]` or `[re, im]`. */
export class Element {
  constructor(readonly parts: readonly Real[]) {}

  static of(x: RealLike): Element {
    return new Element(times(machine().parts, (part) => real(part === 0 ? x : 0)));
  }

  variable = (): Element => this.map((x) => x.variable());
  neg = (): Element => this.map((x) => x.neg());
  add = (y: Element): Element => this.map((x, part) => x.add(y.parts[part]));
  sub = (y: Element): Element => this.map((x, part) => x.sub(y.parts[part]));
  scale = (factor: RealLike): Element => this.map((x) => x.mul(factor));
  over = (divisor: RealLike): Element => this.map((x) => x.div(divisor));
  conjugate = (): Element => this.map((x, part) => (part === 0 ? x : x.neg()));
  largestPart = (): Real => this.parts.map((x) => x.abs()).reduce((a, b) => a.max(b));
  squaredModulus = (): Real => this.parts.map((x) => x.mul(x)).reduce((a, b) => a.add(b));
  splat = (): Splat => new Splat(this.parts.map((x) => x.splat()));

  set(y: Element): void {
    for (const [part, x] of this.parts.entries()) x.set(y.parts[part]);
  }

  /** A vector whose every element is this one. */
  fill(): Lanes {
    const [re, im] = this.parts.map((x) => x.splat());
    return im === undefined ? re : re.shuffle((k) => (k % 2 ? machine().laneCount + k : k), im);
  }

  mul(y: Element): Element {
    const [[a, b], [c, d]] = [this.parts, y.parts];
    if (b === undefined) return y.scale(a);
    return new Element([a.mul(c).sub(b.mul(d)), a.mul(d).add(b.mul(c))]);
  }

  private map(change: (x: Real, part: number) => Real): Element {
    return new Element(this.parts.map(change));
  }
}

/** An element, ready to multiply vectors: each of its parts fills a register. */
export class Splat {
  constructor(
    private readonly parts: readonly Lanes[],
    private readonly isNegated = false,
  ) {}

  /** From a vector whose elements are all alike. */
  static ofFilled(v: Lanes): Splat {
    const { parts } = machine();
    return new Splat(parts === 1 ? [v] : times(parts, (part) => v.shuffle((k) => (k & ~1) + part)));
  }

  /** Costs nothing: the sign picks the multiply-add instruction. */
  neg = (): Splat => new Splat(this.parts, !this.isNegated);

  /** sum + this·v, as v·re + (i·v)·im. */
  addTimes(v: Lanes, sum: Lanes): Lanes {
    return this.parts.reduce((total, part, index) => {
      const factor = index === 0 ? v : timesI(v);
      return this.isNegated ? total.minusProduct(factor, part) : total.plusProduct(factor, part);
    }, sum);
  }

  times = (v: Lanes): Lanes => this.addTimes(v, Lanes.zero());
}

/** i·v for interleaved complex elements. */
export function timesI(v: Lanes): Lanes {
  return v.shuffle((k) => k ^ 1).mul(Lanes.of((k) => (k % 2 === 0 ? -1 : 1)));
}

/** A running sum of products, without conjugation. */
export class DotProduct {
  private readonly sums = times(machine().parts, () => Lanes.zero().variable());

  accumulate(a: Lanes, b: Lanes): void {
    for (const [part, sum] of this.sums.entries()) {
      sum.set(sum.plusProduct(a, part === 0 ? b : b.shuffle((k) => k ^ 1)));
    }
  }

  total(): Element {
    const { parts } = machine();
    const [straight, crossed] = this.sums.map((sum) => sum.fold((a, b) => a.add(b), parts));
    if (parts === 1) return new Element([straight.lane(0)]);
    const re = straight.lane(0).sub(straight.lane(1));
    return new Element([re, crossed.lane(0).add(crossed.lane(1))]);
  }
}

/** Transposes the width × width elements held in `width` vectors, by butterflies. */
export function transpose(vectors: readonly Lanes[]): Lanes[] {
  const { width, parts, laneCount } = machine();
  let stage = [...vectors];
  for (let gap = 1; gap < width; gap *= 2) {
    const reach = gap * parts;
    stage = stage.map((v, index, all) =>
      index & gap
        ? all[index - gap].shuffle((k) => (k & reach ? laneCount + k : k + reach), v)
        : v.shuffle((k) => (k & reach ? laneCount + k - reach : k), all[index + gap]),
    );
  }
  return stage;
}
