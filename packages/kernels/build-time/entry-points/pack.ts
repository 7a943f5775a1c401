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
  type Operand,
  type Pointer,
  times,
  timesI,
  when,
} from "@ltlt/kernelgen";
import { rightStep, splatPlace, tileRows } from "../inlined/panels";
import { loadTileByRows } from "../inlined/tiles";

/** A packed panel holds `height` rows of its source, column after column, `step` elements apart. */
interface PanelFormat {
  readonly height: number;
  /** The rows from one panel to the next. Any beyond these are padding. */
  readonly advance: number;
  readonly step: number;
  readonly put: (at: Pointer, v: Lanes, mask?: Int) => void;
}

/** The shift and the store mask of each vector in one column of a panel. */
function vectorsOf(height: number): { shift: number; mask?: Int }[] {
  const { width } = machine();
  return times(Math.ceil(height / width), (v) => {
    const shift = v * width;
    return { shift, mask: shift + width > height ? maskOf(0, height - shift) : undefined };
  });
}

/**
 * Packs A, whose rows or columns are contiguous, into the columns of `packed`, padding with
 * zeros. `finish` may change each panel while it is in the cache.
 */
function packPanels(
  A: Operand,
  packed: Operand,
  { height, advance, step, put }: PanelFormat,
  finish?: (panel: Pointer) => void,
): void {
  const { width } = machine();
  const panels = A.rows.add(advance - 1).div(advance);
  const paddedDepth = A.columns.add(width - 1).and(-width);
  demand(packed.holds(paddedDepth.mul(step), panels));
  demand(A.hasContiguousColumns().or(A.transposed().hasContiguousColumns()));
  const vectors = vectorsOf(height);

  loop(0, panels, (p) => {
    const top = p.mul(advance);
    const source = A.part(top, 0, A.rows.sub(top).min(height), A.columns);
    const panel = packed.at(0, p);
    const byColumns = (isEdge: boolean): void => {
      const masks = vectors.map(({ shift, mask }) =>
        isEdge ? maskOf(0, source.rows.sub(shift)) : mask,
      );
      loop(0, A.columns, (l) => {
        const [from, to] = [source.at(0, l), panel.at(l.mul(step))];
        for (const [v, { shift, mask }] of vectors.entries()) {
          from.at(2 * height + shift).prefetch("L2");
          put(to.at(shift), from.at(shift).load(masks[v]), mask);
        }
      });
    };
    const byRows = (l: Int): void => {
      const to = panel.at(l.mul(step));
      for (const { shift, mask } of vectors) {
        const tile = (isEdge: boolean): void => {
          for (const [c, v] of loadTileByRows(source, shift, l, isEdge).entries()) {
            put(to.at(c * step + shift), v, mask);
          }
        };
        when(
          source.holds(shift + width, l.add(width)),
          () => tile(false),
          () => tile(true),
        );
      }
    };
    when(
      A.hasContiguousColumns(),
      () =>
        when(
          source.rows.eq(height),
          () => byColumns(false),
          () => byColumns(true),
        ),
      () => loop(0, A.columns, byRows, width),
    );
    finish?.(panel);
  });
}

/**
 * Packs the left operand of a product. A complex column a is followed by i·a, so that the real
 * micro-kernel computes a·Re b + (i·a)·Im b (Van Zee's 1m method).
 */
export const packLeft = kernel({ A: "strided in", packed: "out" }, ({ A, packed }) => {
  const { parts } = machine();
  const height = tileRows();
  const put = (at: Pointer, v: Lanes): void => {
    at.store(v);
    if (parts === 2) at.at(height).store(timesI(v));
  };
  packPanels(A, packed, { height, advance: height, step: height * parts, put });
});

/**
 * Packs the right operand of a product, α·B or α·T·B, from Bᵀ. T is the skew tridiagonal matrix
 * with subdiagonal `tau`, and applies if `isSandwich`.
 */
export const packRight = kernel(
  { Bt: "strided in", tau: "strided in", packed: "out", alpha: "element", isSandwich: "int" },
  ({ Bt, tau, packed, alpha, isSandwich }) => {
    const { tileColumns, width, parts, isWasm } = machine();
    // Whole vectors spare WebAssembly its slow masks.
    const height = isWasm ? Math.ceil(tileColumns / width) * width : tileColumns;
    const step = rightStep();
    const last = Bt.columns.sub(1);
    demand(int(0).le(last), isSandwich.not().or(last.eq(0)).or(tau.holds(last)));
    const vectors = vectorsOf(height);
    const factor = alpha.splat();

    const scale = (panel: Pointer): void =>
      loop(0, Bt.columns, (l) => {
        for (const { shift, mask } of vectors) {
          const at = panel.at(l.mul(step)).at(shift);
          at.store(factor.times(at.load(mask)), mask);
        }
      });
    // Row l of T·B is τ[l−1]·B[l−1] − τ[l]·B[l+1]; the first term is carried from the row before.
    const applyT = (panel: Pointer): void => {
      const carried = vectors.map(() => Lanes.zero().variable());
      const current = vectors.map(({ shift, mask }) => panel.at(shift).load(mask).variable());
      loop(0, last, (l) => {
        const t = tau.at(l).splat();
        for (const [v, { shift, mask }] of vectors.entries()) {
          const at = panel.at(l.mul(step)).at(shift);
          const next = at.at(step).load(mask);
          at.store(factor.times(t.neg().addTimes(next, carried[v])), mask);
          carried[v].set(t.times(current[v]));
          current[v].set(next);
        }
      });
      for (const [v, { shift, mask }] of vectors.entries()) {
        panel.at(last.mul(step)).at(shift).store(factor.times(carried[v]), mask);
      }
    };
    const isScaled = alpha.sub(Element.of(1)).largestPart().eq(0).not();
    const put = (at: Pointer, v: Lanes, mask?: Int): void => at.store(v, mask);
    const spread = (panel: Pointer): void =>
      loop(0, Bt.columns, (l) => {
        const at = panel.at(l.mul(step));
        const splats = times(tileColumns, (j) => times(parts, (part) => at.at(j).splatPart(part)));
        for (const [j, splat] of splats.entries()) {
          for (const [part, v] of splat.entries()) splatPlace(at, j, part).store(v);
        }
      });
    packPanels(Bt, packed, { height, advance: tileColumns, step, put }, (panel) => {
      when(
        isSandwich,
        () => applyT(panel),
        () => when(isScaled, () => scale(panel)),
      );
      if (isWasm) spread(panel);
    });
  },
);
