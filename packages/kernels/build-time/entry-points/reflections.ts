import {
  demand,
  Element,
  type Int,
  kernel,
  Lanes,
  loop,
  machine,
  type Operand,
  type Pointer,
  type Real,
  real,
  sweep,
  when,
} from "@ltlt/kernelgen";
import { addToCorner } from "../inlined/border";
import { combineColumns, dotColumns } from "../inlined/columns";
import { largestPartIn, sumOfSquares } from "../inlined/lengths";
import { addPairsTo, pairWeights } from "../inlined/pairs";
import { divider, rescaling } from "../inlined/pivot";
import { delayedTimes } from "../inlined/skew-product";

/** H = I − β·v·vᴴ maps a vector to `image`·e₀. Its determinant is −1, unless β = 0. */
interface Reflector {
  readonly beta: Real;
  readonly image: Element;
}

/** Overwrites rows `first:end` of x with the v of their reflector, whose first entry is 1. */
function makeReflector(x: Pointer, first: Int, end: Int): Reflector {
  const [head, tail] = [x.at(first).get(), { from: first.add(1), to: end }];
  const size = largestPartIn(x, tail);
  const [beta, image] = [real(0).variable(), head.variable()];
  when(size.gt(0), () => {
    // After this scaling, no square overflows, and none that matters underflows.
    const scale = rescaling(size.max(head.largestPart()));
    const scales = scale.splat();
    const norm = sumOfSquares(x, tail, scale).add(head.scale(scale).squaredModulus()).sqrt();
    const phase = Element.of(1).variable();
    when(head.largestPart().gt(0), () => {
      const direction = head.over(head.largestPart());
      phase.set(direction.over(direction.squaredModulus().sqrt()));
    });
    // The image points away from x[0], so that v[0] = x[0] − image does not cancel.
    const length = head.scale(scale).mul(phase.conjugate()).parts[0].add(norm);
    const divide = divider(phase.scale(length));
    sweep(tail, (span) => span.store(x, divide(span.load(x).mul(scales))));
    beta.set(length.div(norm));
    image.set(phase.scale(norm.div(scale)).neg());
  });
  x.at(first).put(Element.of(1));
  return { beta, image };
}

/** Column j of X + Σ l·xᵀ − x·lᵀ, below the diagonal. */
function loadColumn(X: Operand, pairs: Operand, end: Int, j: Int, target: Pointer): void {
  const rows = { from: j.add(1), to: X.rows };
  sweep(rows, (span) => span.store(target, span.load(X.at(0, j))));
  combineColumns(pairs, rows, [0, end, 2], [{ target, weights: pairWeights(pairs, j) }]);
}

/**
 * Reflects every `step`-th column of X onto its first entry, one for each row of `results`, which gets
 * its image and β. H·X·Hᵀ = X + v·wᵀ − w·vᵀ with w = β·X·v̄. These pairs (v, w) wait in `pairs`, whose last
 * two columns are workspace, and are applied only to make room. Each v also goes into its column of X.
 * With a `border`, each two columns are also eliminated from it; see `Gauge`.
 *
 * It starts with reflector `first`. A caller that forms w itself asks for the part before, with `begins`
 * alone, and for the part after, with `ends` alone.
 */
export const reflectPanel = kernel(
  {
    X: "out",
    pairs: "out",
    results: "out",
    border: "out",
    figures: "out",
    step: "int",
    first: "int",
    begins: "int",
    ends: "int",
  },
  ({ X, pairs, results, border, figures, step, first, begins, ends }) => {
    const [n, count] = [X.rows, results.rows];
    demand(X.columns.eq(n), step.ge(1), count.sub(1).mul(step).add(1).lt(n), results.holds(0, 2));
    demand(pairs.holds(n, 4), pairs.columns.and(1).not(), border.columns.and(1).not());
    demand(
      border.columns.eq(0).or(border.holds(n).and(figures.holds(border.columns.div(2).add(1)))),
    );
    const [conjugate, partner] = [0, 1].map((c) => pairs.columns.sub(2 - c));
    const flips = Lanes.of((k) => (machine().parts === 2 && k % 2 ? -1 : 1));
    demand(first.ge(0), first.le(conjugate.div(2)));

    const queued = first.mul(2).variable();
    loop(first, count, (k) => {
      const j = k.mul(step);
      when(queued.eq(conjugate), () => {
        addPairsTo(X.part(j, j, n.sub(j), n.sub(j)), pairs.part(j, 0, n.sub(j), queued));
        queued.set(0);
      });
      const [top, v] = [j.add(1), pairs.at(0, queued)];
      const [rows, size] = [{ from: top, to: n }, n.sub(top)];
      when(begins, () => {
        loadColumn(X, pairs, queued, j, v);
        const { beta, image } = makeReflector(v, top, n);
        results.at(k, 0).put(image);
        results.at(k, 1).put(Element.of(beta));
        sweep(rows, (span) => {
          span.store(X.at(0, j), span.load(v));
          span.store(pairs.at(0, conjugate), span.load(v).mul(flips));
        });
      });
      const [image, beta] = [results.at(k, 0).get(), results.at(k, 1).get().parts[0]];
      const below = (column: Int, columns: Int | 1): Operand =>
        pairs.part(top, column, size, columns);
      when(begins.and(ends), () =>
        delayedTimes(
          X.part(top, top, size, size),
          pairs.part(top, 0, size, queued),
          below(conjugate, 1),
          below(queued.add(1), 1),
          Element.of(beta),
        ),
      );

      // Column j now holds τ alone, so z := H·z + x·z[j]/τ, where x is column j + 1.
      when(ends.and(border.columns.gt(0)), () => {
        const x = pairs.at(0, partner);
        x.at(top).put(Element.of(0));
        loadColumn(X, pairs, queued.add(2), top, x);
        const divide = divider(image);
        const sample = (c: Int): void => {
          const lines = [border.at(0, c), border.at(0, c.add(1))];
          const dots = dotColumns(lines, pairs.at(0, conjugate), rows);
          const [[zp, zq], [wp, wq]] = lines.map((line, l) => {
            const [quotient, along] = [divide.element(line.at(j).get()), dots[l].scale(beta)];
            const crossing = [quotient, line.at(top).get().sub(along)];
            const [ofX, ofV] = [quotient.splat(), along.splat().neg()];
            sweep(rows, (span) =>
              span.store(
                line,
                ofX.addTimes(span.load(x), ofV.addTimes(span.load(v), span.load(line))),
              ),
            );
            return crossing;
          });
          addToCorner(figures.at(c.div(2)).at(1), [zp, zq, wp, wq]);
        };
        loop(0, border.columns, sample, 2);
      });
      queued.set(queued.add(2));
    });
  },
);
