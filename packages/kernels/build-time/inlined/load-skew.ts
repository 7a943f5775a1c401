import {
  Element,
  type Int,
  Lanes,
  loop,
  machine,
  maskOf,
  type Operand,
  type Pointer,
  type Real,
  real,
  times,
  when,
} from "@ltlt/kernelgen";
import { loadTile, loadTileByRows } from "./tiles";

/** The parameters that say how a stored square S holds the skew matrix X. */
export const READING = { fromUpper: "int", sign: "real", compares: "int" } as const;

/** For i > j, X[i, j] is sign·S[i, j], or sign·S[j, i] if `fromUpper`. */
export interface Reading {
  readonly fromUpper: Int;
  readonly sign: Real;
  /** Whether to compare the two triangles of S. */
  readonly compares: Int;
}

/**
 * Checks and copies in one pass: columns `first:end` of X's strict lower triangle, if `stores`.
 * X may be S. `report` gets X's largest real or imaginary part, then that of S + Sᵀ, which is
 * NaN if an entry that counts is not finite.
 */
export function loadSkew(
  S: Operand,
  X: Operand,
  { first, end, stores }: { first: Int; end: Int; stores: Int },
  { fromUpper, sign, compares }: Reading,
  report: Pointer,
): void {
  const { width, isWasm } = machine();
  const [largest, mismatch, poison] = times(3, () => Lanes.zero().variable());
  const [upperLanes, comparedLanes] = [fromUpper, compares].map((flag) => flag.choose(-1, 0));
  const signs = sign.splat();

  /** A tile lies below the diagonal, or whole on it, or at an edge, which may be on the diagonal too. */
  const tile = (i: Int, j: Int, place: "below" | "diagonal" | "edge"): void => {
    const isEdge = place === "edge";
    const read = (isNeeded: Int, load: () => Lanes[]): Lanes[] => {
      const vectors = times(width, () => Lanes.zero().variable());
      when(isNeeded, () => {
        for (const [c, v] of load().entries()) vectors[c].set(v);
      });
      return vectors;
    };
    const upper = read(compares.or(fromUpper), () => loadTileByRows(S.transposed(), i, j, isEdge));
    const lower = read(compares.or(fromUpper.not()), () => loadTile(S, i, j, isEdge));
    const masks = times(width, (c) =>
      isEdge
        ? maskOf(j.sub(i).add(c + 1), X.rows.sub(i))
        : place === "diagonal"
          ? maskOf(c + 1, width)
          : undefined,
    );
    const values = masks.map((mask, c) => {
      const chosen = upper[c].where(upperLanes, lower[c]);
      const x = mask ? chosen.where(mask, Lanes.zero()) : chosen;
      const sum = upper[c].add(lower[c]).where(comparedLanes, Lanes.zero());
      largest.set(largest.max(x.abs()));
      mismatch.set(mismatch.max(sum.abs()));
      poison.set(poison.plusProduct(x.add(sum), Lanes.zero()));
      return x.mul(signs);
    });
    when(stores, () => {
      for (const [c, x] of values.entries()) X.at(i, j.add(c)).store(x, masks[c]);
    });
    if (place !== "below" || isWasm) return;
    // The strip has more columns than the hardware follows.
    for (let c = 0; c < width; c++) {
      S.at(i.add(2 * width), j.add(c)).prefetch("L2");
      S.at(j, i.add(width + c)).prefetch("L2");
      X.at(i.add(2 * width), j.add(c)).prefetch("L2");
    }
  };
  const tileRow = (i: Int): void => {
    const isInside = i.add(width).le(X.rows);
    const rim = (j: Int): void =>
      isWasm
        ? tile(i, j, "edge")
        : when(
            isInside,
            () => tile(i, j, "diagonal"),
            () => tile(i, j, "edge"),
          );
    const visit = (j: Int): void =>
      when(
        isInside.and(j.lt(i)),
        () => tile(i, j, "below"),
        () => rim(j),
      );
    loop(first, end.min(i.add(1)), visit, width);
  };
  loop(first, X.rows, tileRow, width);

  const top = (v: Lanes): Real => v.fold((a, b) => a.max(b)).lane(0);
  const isClean = poison.equalMask(Lanes.zero()).eq(maskOf(0, width));
  report.put(Element.of(top(largest)));
  report.at(1).put(Element.of(isClean.chooseReal(top(mismatch), real(0).div(0))));
}
