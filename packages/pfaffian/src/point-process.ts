import { eliminateByRule } from "@ltlt/factor/internal";
import { LtltError, Matrix, type MatrixInput, type Scalar, type SkewOptions } from "@ltlt/matrix";
import {
  badOption,
  checkSkewOptions,
  checkSquare,
  im,
  re,
  show,
  skewOptionNames,
  TRAITS,
} from "@ltlt/matrix/internal";

/** A probability within this many ε of 0 or 1 is round-off of a certain outcome. */
const CERTAIN = 16;
/** No probability may pass 0 or 1 by more than this, however unlikely the outcomes before it. */
const MOST_SLACK = 0.05;

/**
 * An exact sample of the Pfaffian point process whose items S all occur with the chance Pf K[S, S], where
 * item j owns indices 2j and 2j + 1. Returns the items taken, ascending. It calls `random` once for each
 * item. Throws `BREAKDOWN`, with the item as `index`, if it meets a probability outside [0, 1].
 */
export function samplePointProcess(
  K: MatrixInput,
  random: () => number = Math.random,
  options: SkewOptions = {},
): Int32Array {
  checkSkewOptions(options, skewOptionNames());
  const kernel = Matrix.from(K);
  checkSquare(kernel.rows, kernel.columns);
  if (kernel.rows % 2 === 1)
    throw new LtltError("SHAPE", `expected two indices for each item, got order ${kernel.rows}`);
  const { epsilon } = TRAITS[kernel.dtype];
  const draws = drawsOf(random, kernel.rows / 2);
  const isTaken = new Uint8Array(draws.length);
  let leastPivot = 1;

  // The Schur complement is the kernel of the later items, given the outcomes so far.
  eliminateByRule(kernel, options, (item, entry) => {
    // An unlikely outcome magnifies the round-off of all later probabilities.
    checkProbability(item, entry, Math.min(MOST_SLACK, Math.sqrt(epsilon) / leastPivot));
    const p = re(entry);
    const isCertain = Math.min(p, 1 - p) < CERTAIN * epsilon;
    isTaken[item] = +((isCertain ? 0.5 : draws[item]) < p);
    const pivot = isTaken[item] ? p : p - 1;
    leastPivot = Math.min(leastPivot, Math.abs(pivot));
    return pivot;
  });
  return Int32Array.from(draws.keys()).filter((item) => isTaken[item]);
}

function drawsOf(random: () => number, count: number): Float64Array {
  if (typeof random !== "function") throw badOption("random", "a function", random);
  return new Float64Array(count).map(() => {
    const draw = random();
    if (typeof draw === "number" && draw >= 0 && draw < 1) return draw;
    throw badOption("random()", "a number from 0 up to, but without, 1", draw);
  });
}

function checkProbability(index: number, p: Scalar, slack: number): void {
  if (re(p) >= -slack && re(p) <= 1 + slack && Math.abs(im(p)) <= slack) return;
  const given = index > 0 ? ", given the outcomes before it" : "";
  const message = `the kernel is not that of a point process: item ${index} has the probability ${show(p)}${given}`;
  throw new LtltError("BREAKDOWN", message, { index });
}
