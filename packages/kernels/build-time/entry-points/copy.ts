import {
  demand,
  Element,
  type Int,
  int,
  kernel,
  Lanes,
  loop,
  machine,
  maskOf,
  real,
  sweep,
  times,
  when,
} from "@ltlt/kernelgen";
import { inColumnGroups } from "../inlined/columns";
import { copyByColumns, copyByRows } from "../inlined/copy";
import { largestPartIn, sumOfSquares } from "../inlined/lengths";
import { loadSkew, READING } from "../inlined/load-skew";
import { rescaling } from "../inlined/pivot";
import { REGION, rowsIn } from "../inlined/region";

/** B := sign·A in a region. */
export const copy = kernel(
  { A: "strided in", B: "out", sign: "real", ...REGION },
  ({ A, B, sign, ...region }) => {
    demand(A.holds(B.rows, B.columns));
    const signs = sign.splat();
    const signed = (v: Lanes): Lanes => v.mul(signs);
    const byEntries = (): void =>
      loop(0, B.columns, (j) => {
        const { from, to } = rowsIn(region, B, j);
        loop(from, to, (i) => B.at(i, j).put(A.at(i, j).get().scale(sign)));
      });
    when(
      A.hasContiguousColumns(),
      () => copyByColumns(A.contiguous(), B, region, signed),
      () => when(A.columnStride.eq(1), () => copyByRows(A, B, region, signed), byEntries),
    );
  },
);

/** B := β·B in a region. With β = 0, B is not read. */
export const scale = kernel({ B: "out", beta: "element", ...REGION }, ({ B, beta, ...region }) => {
  const factor = beta.splat();
  const clear = (): void =>
    loop(0, B.columns, (j) => {
      const column = B.at(0, j);
      sweep(rowsIn(region, B, j), (span) => span.store(column, Lanes.zero()));
    });
  when(beta.largestPart().eq(0), clear, () => copyByColumns(B, B, region, factor.times));
});

/** See `loadSkew`. `first` and `end` are multiples of 16, or `end` is the order. */
export const loadSkewStrip = kernel(
  { S: "in", X: "out", report: "out", first: "int", end: "int", stores: "int", ...READING },
  ({ S, X, report, first, end, stores, ...reading }) => {
    const n = S.rows;
    demand(S.columns.eq(n), X.rows.eq(n), X.columns.eq(n), report.holds(2));
    demand(int(0).le(first), end.le(n), first.and(15).not());
    loadSkew(S, X, { first, end, stores }, reading, report.origin);
  },
);

/**
 * B[i, j] := sign·A[places[i], places[first + j]], with no negative zero. Those columns of A take the sign too.
 * Reports 0 if they are finite, and else 1.
 */
export const permuteColumns = kernel(
  { A: "out", places: "in", B: "out", report: "out", first: "int", sign: "real" },
  ({ A, places, B, report, first, sign }) => {
    const n = A.rows;
    const placeOf = (k: Int): Int => places.at(k).get().parts[0].toInt();
    demand(A.columns.eq(n), B.rows.eq(n), places.holds(n), report.holds(1));
    demand(first.ge(0), first.le(n.sub(B.columns)));
    loop(0, n, (k) => demand(placeOf(k).ge(0), placeOf(k).lt(n)));
    const [signs, poison] = [sign.splat(), Lanes.zero().variable()];
    inColumnGroups(B.columns, (j, size) => {
      const sources = times(size, (c) => A.at(0, placeOf(first.add(j).add(c))));
      sweep({ from: 0, to: n }, (span) => {
        const values = sources.map((source) => Lanes.zero().plusProduct(span.load(source), signs));
        poison.set(
          values.reduce((sum, v) => sum.add(v.mul(Lanes.zero())), Lanes.zero()).add(poison),
        );
        for (const [c, v] of values.entries()) span.store(sources[c], v);
      });
      const targets = times(size, (c) => B.at(0, j.add(c)));
      loop(0, n, (i) => {
        const place = placeOf(i);
        const entries = sources.map((source) => source.at(place).get());
        for (const [c, entry] of entries.entries()) targets[c].at(i).put(entry);
      });
    });
    const fits = poison.equalMask(Lanes.zero()).eq(maskOf(0, machine().width));
    report.origin.put(Element.of(fits.chooseReal(0, 1)));
  },
);

/** Reports the largest Euclidean length of a column of a finite A. */
export const longestColumn = kernel({ A: "in", report: "out" }, ({ A, report }) => {
  demand(report.holds(1));
  const [rows, longest] = [{ from: 0, to: A.rows }, real(0).variable()];
  loop(0, A.columns, (j) => {
    const scale = rescaling(largestPartIn(A.at(0, j), rows));
    longest.set(longest.max(sumOfSquares(A.at(0, j), rows, scale).sqrt().div(scale)));
  });
  report.origin.put(Element.of(longest));
});
