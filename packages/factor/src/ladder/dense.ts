import { loadSkew, repeatable, withScratch } from "@ltlt/kernels/internal";
import type { Matrix, OverwriteOption, SkewOptions } from "@ltlt/matrix";
import { isSmall } from "../pairs/small";
import { type Estimated, EXACT_ZERO, FAILED, hasOrdinaryScale } from "../scaling/estimate";
import { Wide } from "../scaling/wide";
import { climb } from "./climb";
import { attemptDense, DenseProblem, type MethodName } from "./dense-problem";
import { type Goal, type InPlanes, samplesFor } from "./problem";
import { smallPfaffian } from "./stack";

export interface DenseOptions extends SkewOptions, OverwriteOption, Goal {
  readonly method?: MethodName;
}

/** The checks of skew-symmetric input alone. */
export function checkDense(A: Matrix, { triangle, tolerance }: SkewOptions): void {
  repeatable(() => withScratch(() => loadSkew(A, { triangle, tolerance })));
}

/** The Pfaffian of any dense input, which it checks. */
export function densePfaffian(A: Matrix, options: DenseOptions, inPlanes: InPlanes): Estimated {
  const found =
    isSmall(A) && options.method !== "householder"
      ? smallPfaffian(A, options, inPlanes)
      : undefined;
  return found ?? generalPfaffian(A, options, inPlanes);
}

/** The same, without the short path for small matrices. */
export function generalPfaffian(A: Matrix, options: DenseOptions, inPlanes: InPlanes): Estimated {
  const compute = (): Estimated => withScratch(() => eliminate(A, options, inPlanes));
  return options.overwrite ? compute() : repeatable(compute);
}

function eliminate(A: Matrix, options: DenseOptions, inPlanes: InPlanes): Estimated {
  const { X, largest, original, originalSign } = loadSkew(A, options);
  if (X.rows === 0) return { value: new Wide(1), error: 0 };
  if (X.rows % 2 === 1 || largest === 0) return EXACT_ZERO;
  const { method = "parlett-reid" } = options;
  const first = hasOrdinaryScale(X.dtype, largest)
    ? attemptDense(X, largest, samplesFor(options), method)
    : FAILED;
  return climb(new DenseProblem(original, originalSign, inPlanes, X), first, options);
}
