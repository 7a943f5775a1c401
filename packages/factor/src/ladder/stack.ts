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
  isWithin,
  ordinaryScaleOf,
  RecordReader,
} from "../scaling/estimate";
import { climb, suffices } from "./climb";
import { DenseProblem } from "./dense-problem";
import { type Goal, type InPlanes, samplesFor } from "./problem";

/** It gets nothing for a member that fails the checks, and must not keep a result past the next. */
type Take = (index: number, result: Estimated | undefined) => void;

export function stackPfaffians(
  stack: Stack,
  options: SkewOptions & Goal,
  inPlanes: InPlanes,
  take: Take,
): void {
  const judge = new Judge(stack, options, inPlanes, take);
  repeatable(() =>
    eliminateStack(stack, options, samplesFor(options), (start, reports) =>
      judge.round(start, reports),
    ),
  );
}

/** The same for one small matrix. */
export function smallPfaffian(
  A: Matrix,
  options: SkewOptions & Goal,
  inPlanes: InPlanes,
): Estimated | undefined {
  let found: Estimated | undefined;
  const judge = new Judge({ first: A, count: 1, step: 0 }, options, inPlanes, (_, result) => {
    found = result;
  });
  withScratch(() => judge.round(0, eliminateAlone(A, options, samplesFor(options))));
  return found;
}

class Judge {
  private readonly reader: RecordReader;
  private shelf?: Shelf;

  constructor(
    private readonly stack: Stack,
    private readonly options: SkewOptions & Goal,
    private readonly inPlanes: InPlanes,
    private readonly take: Take,
  ) {
    const { dtype, rows: n } = stack.first;
    this.reader = new RecordReader(dtype, n, samplesFor(options), roundingsAt(n));
  }

  /** A report has the largest entry, the mismatch between the triangles, and then a record. */
  round(start: number, reports: Block): void {
    const { options, reader, take } = this;
    const { dtype, columns } = reports;
    const { parts } = TRAITS[dtype];
    const step = reports.rowStride * parts;
    for (
      let k = this.takeGood(start, reports, 0);
      k < columns;
      k = this.takeGood(start, reports, k + 1)
    ) {
      const [{ data }, at] = [reports.store, reports.position(0, k) * parts];
      const [largest, mismatch] = [data[at], data[at + step]];
      if (mismatch !== 0 && !passes(largest, mismatch, skewTolerance(dtype, options))) {
        take(start + k, undefined);
        continue;
      }
      const first = hasOrdinaryScale(dtype, largest)
        ? reader.read(data, at + 2 * step, step, largest)
        : FAILED;
      take(start + k, suffices(first, options) ? first : this.climbFrom(start + k, first));
    }
  }

  /** The same for as long as the first rung suffices. With the climb in it, V8 would not keep this loop tight. */
  private takeGood(start: number, reports: Block, from: number): number {
    const { options, reader, take } = this;
    const { store, dtype, columns } = reports;
    const [{ parts }, scale] = [TRAITS[dtype], ordinaryScaleOf(dtype)];
    const [step, across] = [reports.rowStride * parts, reports.columnStride * parts];
    const tolerance = skewTolerance(dtype, options);
    for (let k = from, at = reports.position(0, k) * parts; k < columns; k++, at += across) {
      const { data } = store;
      const largest = data[at];
      if (!passes(largest, data[at + step], tolerance) || !isWithin(scale, largest)) return k;
      if (reader.read(data, at + 2 * step, step, largest) !== reader || !suffices(reader, options))
        return k;
      take(start + k, reader);
    }
    return columns;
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
