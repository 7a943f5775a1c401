import {
  Element,
  type Int,
  type IntLike,
  int,
  Lanes,
  loop,
  machine,
  type Operand,
  type Pointer,
  type Real,
  type Rows,
  real,
  sweep,
  sweepGroups,
  times,
  when,
} from "@ltlt/kernelgen";

/** Squares of numbers between 1/limit and limit are safe; `rescue` brings any other one there. */
function safeRange(): { limit: number; rescue: number } {
  return machine().realBytes === 8
    ? { limit: 2 ** 450, rescue: 2 ** 600 }
    : { limit: 2 ** 50, rescue: 2 ** 100 };
}

/** The power of two that brings `size` into the safe range. */
export function rescaling(size: Real): Real {
  const { limit, rescue } = safeRange();
  return size.lt(1 / limit).chooseReal(rescue, size.gt(limit).chooseReal(1 / rescue, 1));
}

export interface Largest {
  /** The first row of the largest modulus. */
  readonly row: Int;
  /** Zero if all entries are, not finite if one is not, and else positive. */
  readonly size: Real;
}

/** Searches a contiguous column, by modulus. `rows` must not be empty. */
export function findLargest(column: Pointer, rows: Rows): Largest {
  const { parts, width } = machine();
  const scale = real(1).variable();
  const sizeOf = (v: Lanes): Lanes => {
    if (parts === 1) return v.abs();
    const scaled = v.mul(scale.splat());
    const squares = scaled.mul(scaled);
    return squares.add(squares.shuffle((k) => k ^ 1));
  };
  const size = real(0).variable();
  const poison = real(0).variable();
  const measure = (): void => {
    const tops = times(2, () => Lanes.zero().variable());
    // x·0 is NaN just when x is not finite, which max would overlook.
    const poisons = times(2, () => Lanes.zero().variable());
    sweepGroups(rows, 2, (spans) => {
      for (const [s, span] of spans.entries()) {
        const v = span.load(column);
        tops[s].set(tops[s].max(sizeOf(v)));
        poisons[s].set(poisons[s].plusProduct(v, Lanes.zero()));
      }
    });
    size.set(
      tops[0]
        .max(tops[1])
        .fold((a, b) => a.max(b))
        .lane(0),
    );
    const isClean = poisons[0]
      .add(poisons[1])
      .equalMask(Lanes.zero())
      .eq(2 ** (width * parts) - 1);
    poison.set(isClean.chooseReal(0, real(0).div(0)));
  };
  measure();
  if (parts === 2) {
    const { limit, rescue } = safeRange();
    when(size.lt(limit ** -2).or(size.gt(limit ** 2)), () => {
      scale.set(size.lt(1).chooseReal(rescue, 1 / rescue));
      measure();
    });
  }

  // Clearing `end` stops the sweep at the first hit.
  const row = int(rows.from).variable();
  const end = int(rows.to).variable();
  const wanted = size.splat();
  when(size.gt(0), () =>
    sweep({ ...rows, to: end }, (span) => {
      const hits = sizeOf(span.load(column)).equalMask(wanted);
      when(hits, () => {
        row.set(span.row.add(hits.lowestBit().div(parts)));
        end.set(0);
      });
    }),
  );
  return { row, size: size.add(poison) };
}

/** Divides by a pivot of any magnitude, with one reciprocal. */
export interface Divider {
  (v: Lanes): Lanes;
  element(x: Element): Element;
}

export function divider(pivot: Element): Divider {
  const scale = rescaling(pivot.largestPart());
  const scaled = pivot.scale(scale);
  const isReal = machine().parts === 1;
  const inverse = isReal
    ? Element.of(real(1).div(scaled.parts[0]))
    : scaled.conjugate().over(scaled.squaredModulus());
  const [scales, first, both] = [scale.splat(), inverse.parts[0].splat(), inverse.splat()];
  const divide = (v: Lanes): Lanes =>
    isReal ? v.mul(scales).mul(first) : both.times(v.mul(scales));
  return Object.assign(divide, { element: (x: Element) => x.scale(scale).mul(inverse) });
}

/** Exchanges two entries, and negates both if asked. */
export function exchange(a: Pointer, b: Pointer, negated = false): void {
  const [x, y] = [a.get(), b.get()];
  a.put(negated ? y.neg() : y);
  b.put(negated ? x.neg() : x);
}

/** Up to this order a matrix stays in the cache. Beyond it, a row is fetched this many entries ahead. */
const [CACHED_ORDER, AHEAD] = [256, 24];

/** Swaps indices a < b of a skew matrix held in X's lower triangle, from column `first` on. */
export function swapIndices(X: Operand, a: Int, b: Int, first: IntLike): void {
  loop(first, a, (j) => exchange(X.at(a, j), X.at(b, j)));
  swapBetween(X, a, b, a.add(1), b);
  X.at(b, a).put(X.at(b, a).get().neg());
  swapBelow(X, a, b, b.add(1), X.rows);
}

/** The part of that swap for some indices between a and b, where column a meets row b. */
export function swapBetween(X: Operand, a: Int, b: Int, from: Int, to: Int): void {
  const crossing = X.at(b, from).variable();
  const cross = (i: Int): void => {
    exchange(X.at(i, a), crossing, true);
    crossing.advance(X.columnStride);
  };
  // Each entry of a long row is on a line, and often a page, of its own.
  const fetched = X.rows.gt(CACHED_ORDER).choose(to.sub(AHEAD).max(from), from);
  loop(from, fetched, (i) => {
    crossing.at(X.columnStride.mul(AHEAD)).prefetch("L2");
    cross(i);
  });
  loop(fetched, to, cross);
}

/** The part of that swap for some indices after b. */
export function swapBelow(X: Operand, a: Int, b: Int, from: Int, to: Int): void {
  if (X.rowStride !== 1) {
    loop(from, to, (i) => exchange(X.at(i, a), X.at(i, b)));
    return;
  }
  const [columnA, columnB] = [X.at(0, a), X.at(0, b)];
  sweep({ from, to, alignTo: columnA }, (span) => {
    const [x, y] = [span.load(columnA), span.load(columnB)];
    span.store(columnA, y);
    span.store(columnB, x);
  });
}
