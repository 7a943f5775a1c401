import { Block, passes, repeatable, withScratch } from "@ltlt/kernels/internal";
import type { SkewOptions } from "@ltlt/matrix";
import { skewTolerance, TRAITS } from "@ltlt/matrix/internal";
import { eliminateStack, type Stack } from "../pairs/small";
import {
  type Attempt,
  type Estimated,
  FAILED,
  hasOrdinaryScale,
  readRecord,
} from "../scaling/estimate";
import { climb, suffices } from "./climb";
import { DenseProblem } from "./dense-problem";
import { type Goal, samplesFor } from "./problem";

/** Calls `take` for each member of a stack of small matrices, with nothing for one that fails the checks. */
export function stackPfaffians(
  stack: Stack,
  options: SkewOptions & Goal,
  take: (index: number, result: Estimated | undefined) => void,
): void {
  const { dtype, rows: n } = stack.first;
  const { parts } = TRAITS[dtype];
  const [tolerance, samples] = [skewTolerance(dtype, options), samplesFor(options)];
  const takeRound = (start: number, reports: Block): void => {
    for (let k = 0; k < reports.columns; k++) {
      const at = reports.position(0, k);
      const largest = reports.store.data[at * parts];
      if (!passes(largest, reports.store.data[(at + 1) * parts], tolerance)) {
        take(start + k, undefined);
        continue;
      }
      const first = hasOrdinaryScale(dtype, largest)
        ? readRecord(reports, at + 2, n, samples, largest)
        : FAILED;
      take(
        start + k,
        suffices(first, options) ? first : climbFrom(stack, start + k, largest, first, options),
      );
    }
  };
  repeatable(() => eliminateStack(stack, options, samples, takeRound));
}

function climbFrom(
  { first, step }: Stack,
  index: number,
  largest: number,
  attempt: Attempt,
  options: SkewOptions & Goal,
): Estimated {
  const { dtype, data, rows: n, stride } = first;
  const member = new Block(
    { dtype, data },
    first.offset + index * step,
    n,
    n,
    stride[0],
    stride[1],
  );
  const isUpper = options.triangle === "upper";
  const problem = new DenseProblem(
    isUpper ? member.transposed() : member,
    isUpper ? -1 : 1,
    largest,
    "parlett-reid",
  );
  return withScratch(() => climb(problem, attempt, options));
}
