import { type Block, passes, repeatable } from "@ltlt/kernels/internal";
import type { SkewOptions } from "@ltlt/matrix";
import { skewTolerance, TRAITS } from "@ltlt/matrix/internal";
import { eliminateStack, type Stack } from "../pairs/small";
import { hasOrdinaryScale, ordinaryProduct } from "../scaling/ordinary";
import type { Wide } from "../scaling/wide";

/** Marks a valid member whose elimination may have been spoilt. */
export const NOT_ORDINARY = "not ordinary";

/** Calls `take` for each member of a stack of small matrices, with nothing for one that is not valid. */
export function stackPfaffians(
  stack: Stack,
  options: SkewOptions,
  take: (index: number, pfaffian: Wide | typeof NOT_ORDINARY | undefined) => void,
): void {
  const tolerance = skewTolerance(stack.first.dtype, options);
  repeatable(() =>
    eliminateStack(stack, options, (start, reports) => {
      for (let k = 0; k < reports.columns; k++) take(start + k, judge(reports, k, tolerance));
    }),
  );
}

function judge(
  reports: Block,
  k: number,
  tolerance: number,
): Wide | typeof NOT_ORDINARY | undefined {
  const { parts } = TRAITS[reports.dtype];
  const at = reports.position(0, k) * parts;
  const largest = reports.store.data[at];
  if (!passes(largest, reports.store.data[at + parts], tolerance)) return undefined;
  return (
    (hasOrdinaryScale(reports, largest) && ordinaryProduct(reports, 2, k, largest)) || NOT_ORDINARY
  );
}
