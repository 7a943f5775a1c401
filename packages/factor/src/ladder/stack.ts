// The first rung for small matrices, which one kernel call checks and eliminates.
import { Block, passes, repeatable, withScratch } from "@ltlt/kernels/internal";
import type { Matrix, SkewOptions } from "@ltlt/matrix";
import { skewTolerance, TRAITS } from "@ltlt/matrix/internal";
import { roundingsAt } from "../pairs/blocked";
import { eliminateAlone, eliminateStack, type Stack } from "../pairs/small";
import { Shelf } from "../scaling/arrays";
import {
  type Attempt,
  type Estimated,
  FAILED,
  hasOrdinaryScale,
  RecordReader,
} from "../scaling/estimate";
import { climb, suffices } from "./climb";
import { DenseProblem } from "./dense-problem";
import { type Goal, type InPlanes, samplesFor } from "./problem";

/** Calls `take` for each member of a stack, with nothing for one that fails the checks. It must not keep a result. */
export function stackPfaffians(
  stack: Stack,
  options: SkewOptions & Goal,
  inPlanes: InPlanes,
  take: (index: number, result: Estimated | undefined) => void,
): void {
  const judge = new Judge(stack, options, inPlanes);
  const takeRound = (start: number, reports: Block): void => {
    for (let k = 0; k < reports.columns; k++) take(start + k, judge.member(start + k, reports, k));
  };
  repeatable(() => eliminateStack(stack, options, samplesFor(options), takeRound));
}

/** The same for one small matrix. */
export function smallPfaffian(
  A: Matrix,
  options: SkewOptions & Goal,
  inPlanes: InPlanes,
): Estimated | undefined {
  const judge = new Judge({ first: A, count: 1, step: 0 }, options, inPlanes);
  return withScratch(() => judge.member(0, eliminateAlone(A, options, samplesFor(options)), 0));
}

class Judge {
  private readonly reader: RecordReader;
  private readonly parts: number;
  private shelf?: Shelf;

  constructor(
    private readonly stack: Stack,
    private readonly options: SkewOptions & Goal,
    private readonly inPlanes: InPlanes,
  ) {
    const { dtype, rows: n } = stack.first;
    this.reader = new RecordReader(dtype, n, samplesFor(options), roundingsAt(n));
    this.parts = TRAITS[dtype].parts;
  }

  /** A report has the largest entry, the mismatch between the triangles, and then a record. */
  member(index: number, reports: Block, column: number): Estimated | undefined {
    const { options, parts } = this;
    const { data, dtype } = reports.store;
    const at = reports.position(0, column) * parts;
    const step = reports.rowStride * parts;
    const largest = data[at];
    const mismatch = data[at + step];
    if (mismatch !== 0 && !passes(largest, mismatch, skewTolerance(dtype, options)))
      return undefined;
    const first = hasOrdinaryScale(dtype, largest)
      ? this.reader.read(data, at + 2 * step, step, largest)
      : FAILED;
    return suffices(first, options) ? first : this.climbFrom(index, first);
  }

  private climbFrom(index: number, first: Attempt): Estimated {
    const { options, inPlanes, stack } = this;
    const { dtype, data, offset, rows: n, stride } = stack.first;
    const A = new Block({ dtype, data }, offset + index * stack.step, n, n, stride[0], stride[1]);
    const problem =
      options.triangle === "upper"
        ? new DenseProblem(A.transposed(), -1, inPlanes)
        : new DenseProblem(A, 1, inPlanes);
    this.shelf ??= new Shelf();
    return this.shelf.lendTo(() => withScratch(() => climb(problem, first, options)));
  }
}
