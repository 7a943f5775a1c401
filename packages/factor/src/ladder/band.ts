import { Block, scale, scratch, withScratch } from "@ltlt/kernels/internal";
import type { Matrix } from "@ltlt/matrix";
import { inDoublePrecision, TRAITS } from "@ltlt/matrix/internal";
import { breadthFirst } from "../arithmetic/sequence";
import { rotateBand } from "../pairs/band";
import { asSquare, checkedBand } from "../pairs/band-storage";
import { BALANCED_SIZE, putBalanced } from "../scaling/balanced";
import { type Estimated, EXACT_ZERO, FAILED, hasOrdinaryScale } from "../scaling/estimate";
import { graphOf, type SkewGraph } from "../scaling/graph";
import { type Lower, widen } from "../scaling/lower";
import { Wide } from "../scaling/wide";
import { climb } from "./climb";
import { CONDITION_IN_RANGE, type Goal, type InPlanes, type Problem, samplesFor } from "./problem";

/** Rotations take time in proportion to k² for each index. From this k on, that may be the slower way. */
const WIDE = 48;
/** A band is nearly empty if it has room for this many times its entries. */
const EMPTY = 8;

/**
 * The Pfaffian of a matrix in LAPACK's band storage, which it checks. It works in double precision.
 * A wide band that is nearly empty is left to `sparsely`.
 */
export function bandPfaffian(
  band: Matrix,
  isUpper: boolean,
  goal: Goal,
  sparsely: (graph: SkewGraph) => Estimated,
  inPlanes: InPlanes,
): Estimated {
  const n = band.columns;
  if (n === 0) return { value: new Wide(1), error: 0 };
  const X = checkedBand(Block.of(band), isUpper);
  const { sign, halfWidth } = X;
  if (n % 2 === 1 || halfWidth === 0) return EXACT_ZERO;
  if (halfWidth >= WIDE && EMPTY * X.count < n * halfWidth) return sparsely(graphOf(X, sign));

  return withScratch(() => {
    const work = scratch(inDoublePrecision(band.dtype), X.halfWidth + 2, n);
    const first = hasOrdinaryScale(work.dtype, X.largest)
      ? withScratch(() => rotateBand(filled(work, X, sign), X.largest, samplesFor(goal)))
      : FAILED;
    return climb(bandProblem(X, sign, work, inPlanes), first, goal);
  });
}

function filled(work: Block, X: Lower, sign: number): Block {
  scale(work, 0);
  widen(X, sign, asSquare(work, 0));
  return work;
}

function bandProblem(X: Lower, sign: number, work: Block, inPlanes: InPlanes): Problem {
  return {
    order: work.columns,
    // The rotations run at a fraction of a product's rate.
    work: 20 * TRAITS[work.dtype].parts ** 2 * work.columns * X.halfWidth ** 2,
    graph: () => graphOf(X, sign),
    eliminate(balanced, samples) {
      scale(work, 0);
      putBalanced(balanced, asSquare(work, 0));
      const attempt = withScratch(() => rotateBand(work, BALANCED_SIZE, samples));
      return { attempt, isInRange: () => attempt.condition < CONDITION_IN_RANGE };
    },
    schedule: breadthFirst,
    inPlanes,
  };
}
