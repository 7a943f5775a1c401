import {
  loadSkew,
  repeatable,
  STRICTLY_LOWER,
  scale,
  scratch,
  withScratch,
} from "@ltlt/kernels/internal";
import type { Matrix, OverwriteOption, SkewOptions } from "@ltlt/matrix";
import { METHODS, type Method } from "./methods";
import { carefulPfaffian, inDoublePrecision } from "./range/careful";
import { hasOrdinaryScale, ordinaryProduct } from "./range/ordinary";
import { Wide } from "./range/wide";

/** The options of `pfaffian` and `logPfaffian`. */
export interface PfaffianOptions extends SkewOptions, OverwriteOption {
  /** Default: "parlett-reid", pivoted elimination. "householder" is slower, and has no growth. */
  readonly method?: Method;
}

/** The Pfaffian of any dense input, which it checks. */
export function densePfaffian(A: Matrix, options: PfaffianOptions): Wide {
  const compute = (): Wide => withScratch(() => eliminate(A, options));
  return options.overwrite ? compute() : repeatable(compute);
}

function eliminate(A: Matrix, options: PfaffianOptions): Wide {
  const { X, largest, original, originalSign } = loadSkew(A, options);
  const n = X.rows;
  if (n === 0) return new Wide(1);
  if (n % 2 === 1 || largest === 0) return new Wide(0);
  const reduce = METHODS[options.method ?? "parlett-reid"];
  const ordinary = hasOrdinaryScale(X, largest) && ordinaryProduct(reduce(X), 0, 0, largest);
  if (ordinary) return ordinary;

  const dtype = inDoublePrecision(X.dtype);
  const work = dtype === X.dtype ? X : scratch(dtype, n, n);
  scale(work, 0, STRICTLY_LOWER);
  const [source, target] = [original, work].map((entries) => ({ entries, halfWidth: n }));
  return carefulPfaffian(source, target, () => reduce(work)).multiply(originalSign ** (n / 2));
}
