import {
  loadSkew,
  repeatable,
  STRICTLY_LOWER,
  scale,
  scratch,
  withScratch,
} from "@ltlt/kernels/internal";
import type { Matrix, OverwriteOption, SkewOptions } from "@ltlt/matrix";
import { inDoublePrecision } from "@ltlt/matrix/internal";
import { isSmall } from "../pairs/small";
import { carefulPfaffian } from "../scaling/careful";
import { hasOrdinaryScale, ordinaryProduct } from "../scaling/ordinary";
import { Wide } from "../scaling/wide";
import { METHODS } from "./methods";
import { NOT_ORDINARY, stackPfaffians } from "./stack";

export interface DenseOptions extends SkewOptions, OverwriteOption {
  readonly method?: keyof typeof METHODS;
}

/** The Pfaffian of any dense input, which it checks. */
export function densePfaffian(A: Matrix, options: DenseOptions): Wide {
  let found: Wide | typeof NOT_ORDINARY | undefined;
  if (isSmall(A) && options.method !== "householder") {
    stackPfaffians({ first: A, count: 1, step: 0 }, options, (_, value) => {
      found = value;
    });
  }
  return finishPfaffian(A, options, found);
}

/** Goes on from what the short path found, if anything. */
export function finishPfaffian(
  A: Matrix,
  options: DenseOptions,
  found?: Wide | typeof NOT_ORDINARY,
): Wide {
  if (found instanceof Wide) return found;
  const compute = (): Wide => withScratch(() => eliminate(A, options, found !== NOT_ORDINARY));
  return options.overwrite ? compute() : repeatable(compute);
}

function eliminate(A: Matrix, options: DenseOptions, mayBeOrdinary: boolean): Wide {
  const { X, largest, original, originalSign } = loadSkew(A, options);
  const n = X.rows;
  if (n === 0) return new Wide(1);
  if (n % 2 === 1 || largest === 0) return new Wide(0);
  const reduce = METHODS[options.method ?? "parlett-reid"];
  const ordinary =
    mayBeOrdinary && hasOrdinaryScale(X, largest) && ordinaryProduct(reduce(X), 0, 0, largest);
  if (ordinary) return ordinary;

  const dtype = inDoublePrecision(X.dtype);
  const work = dtype === X.dtype ? X : scratch(dtype, n, n);
  scale(work, 0, STRICTLY_LOWER);
  const [source, target] = [original, work].map((entries) => ({ entries, halfWidth: n }));
  return carefulPfaffian(source, target, () => reduce(work)).multiply(originalSign ** (n / 2));
}
