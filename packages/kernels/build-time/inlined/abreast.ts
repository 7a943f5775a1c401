// The Pfaffian-only loop on several matrices abreast, one in each element of a vector. Swaps are
// blends, so no branch depends on the data. Every sum takes its terms in the order of
// `eliminatePairs`, which gives each matrix the same bits.
import {
  type Int,
  type IntLike,
  Lanes,
  loop,
  machine,
  type Pointer,
  Splat,
  times,
  when,
} from "@ltlt/kernelgen";
import { flusher } from "./border";

/** Column-major vectors. The border's rows follow the matrix's own. */
export class Abreast {
  constructor(
    private readonly origin: Pointer,
    readonly order: Int,
    readonly rows: Int,
  ) {}

  at(i: IntLike, j: IntLike): Pointer {
    return this.origin.at(this.rows.mul(j).add(i).mul(machine().width));
  }
}

/** Above this order, most rows hold no lane's pivot, and skipping them is worth a branch. */
const SKIPPING_ORDER = 12;

const constant = (x: number): Lanes => Lanes.of(() => x);

/** Combines the two parts of each complex element, into both. */
export function acrossParts(v: Lanes, combine: (a: Lanes, b: Lanes) => Lanes): Lanes {
  return machine().parts === 1
    ? v
    : combine(
        v,
        v.shuffle((k) => k ^ 1),
      );
}

function sizeOf(v: Lanes): Lanes {
  return machine().parts === 1 ? v.abs() : acrossParts(v.mul(v), (a, b) => a.add(b));
}

function dividerOf(pivot: Lanes): (v: Lanes) => Lanes {
  if (machine().parts === 1) {
    const inverse = constant(1).div(pivot);
    return (v) => v.mul(inverse);
  }
  return Splat.ofFilled(pivot.mul(Lanes.of((k) => (k % 2 ? -1 : 1))).div(sizeOf(pivot))).times;
}

/** Swaps indices a < b in the lanes of `mask`. */
function swapWhere(X: Abreast, a: Int, b: Int, mask: Int): void {
  const exchange = (p: Pointer, q: Pointer, isNegated = false): void => {
    const [x, y] = [p.load(), q.load()];
    const signed = (v: Lanes): Lanes => (isNegated ? v.mul(constant(-1)) : v);
    p.store(signed(y).where(mask, x));
    q.store(signed(x).where(mask, y));
  };
  loop(0, a, (k) => exchange(X.at(a, k), X.at(b, k)));
  loop(a.add(1), b, (k) => exchange(X.at(k, a), X.at(b, k), true));
  exchange(X.at(b, a), X.at(b, a), true);
  loop(b.add(1), X.rows, (k) => exchange(X.at(k, a), X.at(k, b)));
}

/** Brings each lane's largest entry of column j to row j + 1. Returns the lanes that needed no swap. */
function pivot(X: Abreast, j: Int): Int {
  const second = j.add(1);
  const sizeAt = (i: Int): Lanes => sizeOf(X.at(i, j).load());
  const largest = sizeAt(second).variable();
  loop(j.add(2), X.order, (i) => largest.set(largest.max(sizeAt(i))));
  const inPlace = sizeAt(second).equalMask(largest);
  const settled = inPlace.variable();
  loop(j.add(2), X.order, (i) => {
    const hits = sizeAt(i).equalMask(largest);
    const mask = hits.sub(hits.and(settled));
    settled.set(settled.or(hits));
    when(mask.or(X.order.le(SKIPPING_ORDER)), () => swapWhere(X, second, i, mask));
  });
  return inPlace;
}

/** Σ l·xᵀ − x·lᵀ over the pairs before column `end`, in rows i and i + 1 of some columns. */
function pairSums(X: Abreast, end: Int, i: Int, columns: readonly Int[]): Lanes[][] {
  const { width } = machine();
  const sums = columns.map(() => times(2, () => Lanes.zero().variable()));
  const addPair = (k: Int): void => {
    const [l, x] = [k, k.add(1)].map((c) =>
      times(2, (r) =>
        X.at(i, c)
          .at(r * width)
          .load(),
      ),
    );
    for (const [c, column] of columns.entries()) {
      const [ofL, ofX] = [
        Splat.ofFilled(X.at(column, k.add(1)).load()),
        Splat.ofFilled(X.at(column, k).load()).neg(),
      ];
      for (const [r, sum] of sums[c].entries())
        sum.set(ofX.addTimes(x[r], ofL.addTimes(l[r], sum)));
    }
  };
  loop(0, end, addPair, 2);
  return sums;
}

/** `put(k, v)` takes row k of the reports: the growth, each sample's corner, and the factors. */
export function eliminateAbreast(
  X: Abreast,
  largest: Lanes,
  put: (k: IntLike, v: Lanes) => void,
): void {
  const { width } = machine();
  const [n, samples] = [X.order, X.rows.sub(X.order).div(2)];
  const [flushL, flushX] = [flusher(), flusher(largest)];
  const growth = Lanes.zero().variable();
  const eliminatePair = (j: Int): void => {
    const [second, next] = [j.add(1), j.add(2)];
    const inPlace = pivot(X, j);
    const tau = X.at(second, j).load();
    put(samples.add(j.div(2)).add(1), tau.mul(constant(-1)).where(inPlace, tau));
    const divide = dividerOf(tau);
    // Row `next` comes first, and gives the weights of the column that follows.
    const [xNext, lNext] = times(2, () => Lanes.zero().variable());
    const finishRows = (i: Int): void => {
      const [forX, forFollowing] = pairSums(X, j, i, [second, next]);
      for (let r = 0; r < 2; r++) {
        const [l, x, following] = [j, second, next].map((c) => X.at(i, c).at(r * width));
        const [ls, xs] = [flushL(divide(l.load())), flushX(x.load().add(forX[r]))];
        if (r === 0) {
          const isFirst = i.eq(next).choose(-1, 0);
          xNext.set(xs.where(isFirst, xNext));
          lNext.set(ls.where(isFirst, lNext));
        }
        const updated = Splat.ofFilled(xNext).addTimes(ls, following.load().add(forFollowing[r]));
        following.store(Splat.ofFilled(lNext).neg().addTimes(xs, updated));
        l.store(ls);
        x.store(xs);
        growth.set(growth.max(xs.abs().where(i.lt(n).choose(-1, 0), Lanes.zero())));
      }
    };
    loop(next, X.rows, finishRows, 2);
  };
  loop(0, n, eliminatePair, 2);
  put(
    0,
    acrossParts(growth, (a, b) => a.max(b)),
  );
  loop(0, samples, (k) => {
    const row = n.add(k.mul(2));
    put(k.add(1), pairSums(X, n, row, [row])[0][1]);
  });
}
