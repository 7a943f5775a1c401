// Fixed point of any length. Column j·k + p of an operand with k planes has digit p of its column j.
import {
  demand,
  type Int,
  int,
  kernel,
  Lanes,
  loop,
  machine,
  real,
  type Span,
  sweepGroups,
  times,
} from "@ltlt/kernelgen";
import { RADIX } from "../../src/digits";

/**
 * C += sign·RADIX^shift·A·Bᵀ, or A·B if `isTransposed`, from the diagonal `low` down; the three above it
 * may change too. Products of digits that fall outside C's planes are dropped. Each plane carries into the one
 * before it, so that all but the first end up as digits.
 */
export const addDigitProducts = kernel(
  {
    A: "in",
    B: "in",
    C: "out",
    aPlanes: "int",
    bPlanes: "int",
    cPlanes: "int",
    shift: "int",
    sign: "real",
    isTransposed: "int",
    low: "int",
  },
  ({ A, B, C, aPlanes, bPlanes, cPlanes, shift, sign, isTransposed, low }) => {
    demand(int(+(machine().realBytes === 8)), aPlanes.gt(0), bPlanes.gt(0), cPlanes.gt(0));
    if (machine().realBytes !== 8) return;
    const [depth, columns] = [A.columns.div(aPlanes), C.columns.div(cPlanes)];
    demand(
      A.rows.eq(C.rows),
      B.holds(
        isTransposed.choose(depth, columns),
        isTransposed.choose(columns, depth).mul(bPlanes),
      ),
    );
    const [aStep, bEntry] = [A.columnStride.mul(aPlanes), B.columnStride.mul(bPlanes)];
    const [bAcross, bStep] = [isTransposed.choose(bEntry, 1), isTransposed.choose(1, bEntry)];
    const [signs, radix, fraction] = [sign, real(RADIX), real(1 / RADIX)].map((x) => x.splat());
    const offsets = times(4, (c) => bAcross.mul(c));
    const rounder = real(1.5 * 2 ** 52).splat();

    const addTile = (j: Int, size: number, spans: Span[]): void => {
      const zeros = (): Lanes[][] => times(size, () => spans.map(() => Lanes.zero().variable()));
      const carries = zeros();
      loop(0, cPlanes, (back) => {
        const s = cPlanes.sub(back).sub(1);
        const [sums, end] = [zeros(), s.add(shift).add(1)];
        loop(end.sub(bPlanes).max(0), end.min(aPlanes), (p) => {
          const a = A.at(spans[0].row, p).variable();
          const b = B.at(0, end.sub(p).sub(1)).at(bAcross.mul(j)).variable();
          loop(0, depth, () => {
            const weights = times(size, (c) => (c === 0 ? b : b.at(offsets[c])).splat());
            for (const [k, span] of spans.entries()) {
              const v = a.at(span.shift).load(span.mask);
              for (const [c, sum] of sums.entries()) sum[k].set(weights[c].addTimes(v, sum[k]));
            }
            a.advance(aStep);
            b.advance(bStep);
          });
        });
        for (const [c, carry] of carries.entries()) {
          const target = C.at(0, j.add(c).mul(cPlanes).add(s));
          for (const [k, span] of spans.entries()) {
            const total = span.load(target).add(carry[k]).plusProduct(sums[c][k], signs);
            const excess = rounder.plusProduct(total, fraction).sub(rounder);
            carry[k].set(excess.where(s.gt(0).choose(-1, 0), Lanes.zero()));
            span.store(target, total.minusProduct(carry[k], radix));
          }
        }
      });
    };
    // Each sum takes a register, and AVX-512 has twice as many.
    const sumCount = machine().vectorBytes === 64 ? 16 : 8;
    const first = int(0).variable();
    for (const size of [4, 2, 1]) {
      // One column is bound by its loads. Where masks are dear, another edge costs more than alignment saves.
      const alignTo = size === 1 && machine().hasMasks ? A.origin : undefined;
      const addColumns = (j: Int): void =>
        sweepGroups(
          { from: j.add(low).max(0), to: C.rows, alignTo },
          Math.min(4, sumCount / size),
          (spans) => addTile(j, size, spans),
        );
      loop(first, columns.and(-size), addColumns, size);
      first.set(columns.and(-size));
    }
  },
);
